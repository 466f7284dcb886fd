#pragma once

#include "engine/io/output_guard.h"
#include "engine/io/text/json_document.h"
#include "engine/job/mix.h"
#include "engine/listening/plans/plan.h"
#include "engine/listening/stimuli/clip.h"

namespace poise::listening {

/// What the work on one test shares.
struct Workshop {
    const Plan& plan;
    std::filesystem::path scratch; ///< A name in the test's folder, beside which nameless files may be made.
    OutputGuard& guard;
    JobContext& job;
};

/// A stimulus before its fades and its final gain, and all that went into it.
struct Version {
    Clip clip;
    Json settings;
};

/// The excerpt that an item asks for, or else that in which the most of a song's tracks play.
Cut chooseCut(const Item& item, const SongFeatures& song, std::span<const Activity> activity,
              std::span<const double> weights, int sampleRateHz);

/// A session as it is, cut to the excerpt.
Version mixedVersion(Session session, SolveRequest request, const Cut& cut, Workshop& shop);

/// A trial's song, from which versions of one excerpt are mixed. The whole song is heard once, to find the excerpt, and
/// the excerpt once for each model.
class SongExcerpt {
public:
    /// The workshop must outlive it.
    SongExcerpt(const Item& item, Workshop& shop);

    const Cut& cut() const noexcept { return cut_; }
    const Session& song() const noexcept { return song_; }

    /// For a mix, an unbalanced mix, or the input as it came.
    Version make(const Condition& condition);

private:
    void cutTracks();
    Session sessionFor(const Condition& condition) const;
    SolveRequest requestFor(Session& session, Panning panning);
    static std::vector<std::size_t> tracksCalled(const std::string& name, const Session& session);
    void sweep(const Condition& condition, Session& session);
    std::string unbalance(const Condition& condition, Session& session); ///< Returns whom it made too loud.

    Workshop& shop_;
    Session song_;
    Cut cut_;
    Cut cutOfMix_;                         ///< Where the excerpt lies in what `tracks_` play.
    std::vector<Track> tracks_;            ///< The song's, or if the excerpt is what is balanced, their excerpts.
    std::map<std::string, double> shares_; ///< How much of the excerpt each track plays.
    std::vector<PendingFile> scratchFiles_;
    std::vector<std::pair<Session, std::shared_ptr<const Analysis>>> analyses_;
};

} // namespace poise::listening
