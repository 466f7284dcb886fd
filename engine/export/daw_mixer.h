#pragma once

#include "engine/export/daw_media.h"

namespace poise {

/// A stereo track of a DAW's mixer: one that plays a clip, or a folder. A mono clip feeds both of its sides.
struct DawTrack {
    std::string name;
    std::uint32_t colour = 0;
    GainCurve volume{{0.0, 1.0}}; ///< One point, or automation.
    double balance = 0.0;         ///< From -1 to 1. It turns the far side down in a straight line, and leaves the near.
    const DawClip* clip = nullptr;
    std::vector<DawTrack> children{};
    bool muted = false;

    bool automated() const noexcept { return volume.size() > 1; }
};

/// The master, with a folder for each group, set to play the mix. The tracks alone hold the balance, as an importer may
/// drop a folder's fader. Gain that is beyond a track's reach is taken from all of them, and goes on the master, and
/// then on further folders around the whole mix. The clips must outlive it.
DawTrack mixerOf(const MixedSong& song, std::span<const std::vector<DawClip>> clips, const DawAbilities& daw);

} // namespace poise
