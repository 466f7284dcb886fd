#pragma once

#include "engine/export/ardour_media.h"

namespace poise {

/// A track, a bus or the master of Ardour's mixer.
struct ArdourRoute {
    std::string name; ///< No other route has it, and it can name ports and files.
    std::uint32_t colour = 0;
    double regionGain = 1.0, trim = 1.0;
    GainCurve fader{{0.0, 1.0}}; ///< One point, or automation.
    double azimuth = 0.5;
    bool muted = false;
    const ArdourRegion* region = nullptr; ///< Only a track has one.
    std::vector<ArdourRoute> inputs{};
};

/// The master, fed by a bus at unity gain for each group, and set to play the mix. Gain that is beyond a fader's reach
/// goes on its trim, and then on the regions. The regions must outlive it.
ArdourRoute ardourMixerOf(const MixedSong& song, std::span<const ArdourRegion> regions);

} // namespace poise
