#pragma once

#include "engine/session/session.h"

#include <array>
#include <map>

namespace poise {

/// A channel strip says how one track is heard in the mix.
struct ChannelStrip {
    double gainDb = 0.0; ///< Where its fader stands, whether or not it is muted.
    double pan = 0.0;
    bool muted = false;
    Group group = Group::other;

    /// The gain as a factor, before the pan. It is zero if the strip is muted.
    double amplitude(double masterDb = 0.0) const noexcept;
    /// The same after the pan, to the left and the right, for a track of one or two channels.
    std::array<float, 2> sideGains(std::size_t channels, double masterDb = 0.0) const noexcept;
    /// The same as factors on power.
    std::array<float, 2> sidePowerGains(std::size_t channels) const noexcept;
};

/// The mixer state is the one description of how a session's tracks are heard. Whatever plays, predicts, draws or
/// exports a mix reads this, and not the tracks.
struct MixerState {
    std::vector<ChannelStrip> strips; ///< For each of the session's tracks.

    /// The numbers of the strips in each group that has any.
    std::map<Group, std::vector<std::size_t>> groups() const;
};

enum class MutedTracks {
    areSilent,
    stillCount, ///< For setting faders, as a mute must move no other fader.
};

MixerState mixerStateOf(const Session& session, MutedTracks mutedTracks = MutedTracks::areSilent);

/// The tracks as they came: with the faders and pans of their DAW's project, or else at 0 dB and in the centre. Mutes
/// stay.
MixerState unmixedStateOf(const Session& session);

} // namespace poise
