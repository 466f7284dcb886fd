#pragma once

#include "engine/render/spool.h"

#include <optional>

namespace poise {

class ProgrammeMeter;

/// What decided the master gain.
enum class MasterLimit {
    loudness, ///< The mix is as loud as was asked.
    truePeak, ///< It would have passed the ceiling, or needed more than the limiter may take.
    silence,  ///< There is nothing to hear, so the gain is 0 dB.
    fullMix,  ///< It is that of the mix with nothing muted.
};

/// What the limiter did to a mix. It counts as acting while it takes 0.1 dB or more.
struct Limiting {
    static constexpr double mostAllowedDb = 12.0;

    double mostDb = 0.0;   ///< The deepest gain reduction.
    double meanDb = 0.0;   ///< The mean gain reduction while it acts.
    double share = 0.0;    ///< Of the song's time, that in which it acts.
    std::size_t times = 0; ///< How often it starts to act, or to take more.
};

struct Master {
    double gainDb = 0.0;
    MasterLimit setBy = MasterLimit::silence;
    std::optional<double> integratedLufs; ///< Of the mix as written.
    std::optional<double> truePeakDbtp;
    std::optional<Limiting> limiting{}; ///< Empty if the mix has no limiter.
};

/// The gain that takes what was metered to `wantedLufs`, as far as the ceiling allows. With none it is 0 dB.
Master chooseMaster(const ProgrammeMeter& meter, std::optional<double> wantedLufs, double ceilingDbtp);

/// What was metered, after a gain that is given.
Master masterAt(const ProgrammeMeter& meter, double gainDb, MasterLimit setBy);

/// Meters a mix after a master that moves. `gainDb` is where that rests.
Master masterThrough(const Spool& mix, const GainCurve& curve, double gainDb, MasterLimit setBy,
                     const ProgressListener& listener);

} // namespace poise
