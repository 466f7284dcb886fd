#pragma once

#include "engine/listening/running/procedure.h"

namespace poise::listening {

/// One listener's way through a test: the training page, which is step 0, and then the steps of its method.
class ListenerProgress {
public:
    /// The test must outlive it.
    ListenerProgress(const Test& test, std::size_t listenerNumber);

    std::size_t step() const noexcept { return step_; }
    bool done() const noexcept { return step_ > 0 && procedure_->finished() == procedure_->total(); }
    const Playlist& playlist() const noexcept { return procedure_->playlist(); }

    // As those of `Procedure`.
    Json view() const;
    Json recordOf(const Field& answer) const;
    void advance(const Field& record);

private:
    std::unique_ptr<Procedure> procedure_;
    std::size_t step_ = 0;
    double volumeDb_ = 0.0;
};

} // namespace poise::listening
