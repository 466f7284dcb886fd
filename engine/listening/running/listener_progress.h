#pragma once

#include "engine/listening/running/check_procedure.h"

namespace poise::listening {

/// The parts of a test, in order. Attention checks come among the trials.
enum class Phase { training, headphones, firstQuestions, practice, attention, trials, lastQuestions, done };

/// One listener's way through a test. The training page is step 0.
class ListenerProgress {
public:
    /// The test must outlive it.
    ListenerProgress(const Test& test, std::size_t listenerNumber);
    ListenerProgress(const ListenerProgress&) = delete;
    ListenerProgress& operator=(const ListenerProgress&) = delete;

    std::size_t step() const noexcept { return step_; }
    Phase phase() const noexcept;
    bool done() const noexcept { return phase() == Phase::done; }
    double volumeDb() const noexcept { return volumeDb_; }

    const CheckProcedure& headphoneCheck() const noexcept { return headphones_; }
    const CheckProcedure& attentionChecks() const noexcept { return attention_; }
    bool isScreenedOut() const noexcept;

    /// It never changes.
    const Playlist& playlist() const noexcept { return playlist_; }

    /// Whether the listener has reached the trials, and must now be given a subset. `advance` takes that as a record
    /// with the key "trials", which is no step.
    bool awaitsSubset() const noexcept;
    const std::set<std::string>& subset() const noexcept { return subset_; }

    // As those of `Procedure`.
    Json view() const;
    Json recordOf(const Field& answer) const;
    void advance(const Field& record);

private:
    bool isAttentionCheckDue() const noexcept;
    void takeSubset(const Field& trials);

    /// For any phase between the first and the last.
    template <class Self>
    static auto& procedureOf(Self& self);

    const Test& test_;
    Playlist playlist_;
    std::unique_ptr<MethodProcedure> trials_;
    std::unique_ptr<Procedure> practice_, firstQuestions_, lastQuestions_;
    CheckProcedure headphones_, attention_;
    std::size_t attentionOffsetPercent_;
    std::set<std::string> subset_;
    std::size_t step_ = 0;
    double volumeDb_ = 0.0;
};

} // namespace poise::listening
