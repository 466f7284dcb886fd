#include "engine/session/mixer_state.h"

#include "engine/session/panning.h"
#include "models/dsp/decibels.h"

namespace poise {

double ChannelStrip::amplitude(double masterDb) const noexcept {
    return muted ? 0.0 : dbToAmplitude(gainDb + masterDb);
}

std::array<float, 2> ChannelStrip::sideGains(std::size_t channels, double masterDb) const noexcept {
    const auto sides = panGains(pan, channels);
    return {static_cast<float>(amplitude(masterDb) * sides[0]), static_cast<float>(amplitude(masterDb) * sides[1])};
}

std::array<float, 2> ChannelStrip::sidePowerGains(std::size_t channels) const noexcept {
    return muted ? std::array<float, 2>{} : panPowerGains(gainDb, pan, channels);
}

std::map<Group, std::vector<std::size_t>> MixerState::groups() const {
    std::map<Group, std::vector<std::size_t>> members;
    for (std::size_t i = 0; i < strips.size(); ++i) members[strips[i].group].push_back(i);
    return members;
}

MixerState mixerStateOf(const Session& session, MutedTracks mutedTracks) {
    const auto isMuted = [&session](const std::string& name) {
        const auto found = std::ranges::find(session.tracks, name, &Track::name);
        return found != session.tracks.end() && found->muted;
    };
    // A send comes after the mute, so an effect return falls silent with its sources.
    const auto isSilenced = [&isMuted](const Track& track) {
        return track.muted || (!track.follows.empty() && std::ranges::all_of(track.follows, isMuted));
    };
    MixerState mixer;
    for (const Track& track : session.tracks)
        mixer.strips.push_back({.gainDb = track.gainDb,
                                .pan = session.mono ? 0.0 : track.pan,
                                .muted = mutedTracks == MutedTracks::areSilent && isSilenced(track),
                                .group = track.role->group});
    return mixer;
}

MixerState unmixedStateOf(const Session& session) {
    MixerState mixer = mixerStateOf(session);
    for (std::size_t i = 0; i < mixer.strips.size(); ++i) {
        const Track& track = session.tracks[i];
        mixer.strips[i].gainDb = track.originalGainDb();
        mixer.strips[i].pan = track.inProject && !session.mono ? track.inProject->pan : 0.0;
    }
    return mixer;
}

} // namespace poise
