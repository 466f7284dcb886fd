#pragma once

#include "engine/io/caches.h"
#include "engine/support/progress.h"
#include "engine/support/warning.h"
#include "engine/support/workers.h"

namespace poise {

/// A job context holds what all the steps of one piece of offline work share. One thread at a time may use it, though
/// its workers may use the caches. `Job` makes one.
struct JobContext {
    Workers& workers;
    Caches& caches;
    ProgressListener listener{};
    Warnings warnings{};

    /// The same with no warnings, for a step whose warnings are kept apart or have been given already.
    JobContext withOwnWarnings() const { return {workers, caches, listener}; }

    template <class Range>
    void warnOfAll(const Range& more) {
        warnings.insert(warnings.end(), more.begin(), more.end());
    }
};

} // namespace poise
