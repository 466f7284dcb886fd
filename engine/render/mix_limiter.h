#pragma once

#include "engine/render/master.h"

namespace poise {

struct LimitedMaster {
    Master master;
    GainCurve curve; ///< The master's gain, with the limiter's.
};

/// A true-peak limiter for a mix that is known to its end. It gives a gain curve, which the mix, its stems, a player
/// and a DAW can all follow. docs/finishing.md gives the method.
class MixLimiter {
public:
    /// Finds the peaks of the mix. It and the listener must outlive the limiter.
    MixLimiter(const Spool& mix, double thresholdDbtp, const ProgressListener& listener);

    /// The master gain is lowered if the limiter would take more than it may.
    LimitedMaster at(double masterDb, MasterLimit setBy) const;

    /// Finds the master gain at which the limited mix has this loudness. `startDb` gives it that with no limiter.
    LimitedMaster toLoudness(double wantedLufs, double startDb) const;

private:
    const Spool& mix_;
    double thresholdDbtp_;
    const ProgressListener& listener_;
    std::size_t cellSamples_;
    std::vector<float> peaks_; ///< The true peak of each cell, which is about 5 ms of the mix.
};

} // namespace poise
