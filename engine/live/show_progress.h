#pragma once

#include "engine/live/stream_reading.h"

#include <optional>
#include <vector>

namespace poise {

/// What a running show knows beyond its session. With both, another show goes on with the same gains.
struct ShowProgress {
    struct Channel {
        double gainDb = 0.0;       ///< Its pre-amp and fader, as they stand.
        double correctionDb = 0.0; ///< How far the rider wants it from its rest.
        double acceptedLu = 0.0;   ///< As `ChannelReading::acceptedLu`.
        std::optional<double> ceilingDb{};
        bool locked = false, soundCheck = false;
        bool corrected = false; ///< Its fader has been set since it was last automatic.
    };

    std::vector<Channel> channels{}; ///< In the order of their inputs.
    bool frozen = false, bypassed = false, soundCheck = false;
    std::vector<double> masterCutsDb{}; ///< As `OutputReading::cutDb`, for each mix. A missing one is zero.
    std::optional<StreamGains> stream{};
};

} // namespace poise
