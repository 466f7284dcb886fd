#pragma once

#include "engine/live/core_types.h"
#include "engine/session/mixer_state.h"

/// The parts of a core's setup and controls that a session gives as they are, for files and the stage alike.
namespace poise {

/// Mono channels that have not been heard, and one stereo bus.
inline CoreSetup coreSetupOf(const Session& session, int sampleRateHz) {
    CoreSetup setup{.sampleRateHz = sampleRateHz,
                    .mode = session.mode,
                    .preset = session.riding.preset,
                    .lookAhead = session.riding.lookAhead,
                    .model = session.model};
    for (const Track& track : session.tracks) setup.channels.push_back({.role = track.role});
    return setup;
}

/// Channels that are automatic or muted, with no targets, and one bus.
inline Controls controlsOf(const Session& session) {
    Controls controls{.rangeDb = session.riding.rangeDb,
                      .speedDbPerSecond = session.riding.speedDbPerSecond,
                      .ceilingDbfs = session.riding.ceilingDbfs};
    const MixerState mixer = mixerStateOf(session);
    for (std::size_t i = 0; i < mixer.strips.size(); ++i)
        controls.channels.push_back({.state = mixer.strips[i].muted ? ChannelState::muted : ChannelState::automatic,
                                     .pan = mixer.strips[i].pan,
                                     .weightDb = session.tracks[i].channel.weightDb});
    return controls;
}

/// As offline, a target of the user's own is met by the model, however far that is from BS.1770.
inline double leewayDbOf(const Session& session, const Track& track) {
    return track.targetLu ? widestLeewayDb : session.mixTemplate.modelLeewayLu.value_or(widestLeewayDb);
}

} // namespace poise
