#include "engine/live/session_core.h"

#include "engine/balance/own_targets.h"
#include "engine/roles/name_words.h"

#include <algorithm>

namespace poise {

CoreSetup coreSetupOf(const Session& session, int sampleRateHz) {
    CoreSetup setup{.sampleRateHz = sampleRateHz,
                    .mode = session.mode,
                    .preset = session.riding.preset,
                    .lookAhead = session.riding.lookAhead,
                    .model = session.model};
    for (const Track& track : session.tracks) setup.channels.push_back({.role = track.role, .direct = isDirect(track)});
    return setup;
}

Controls controlsOf(const Session& session) {
    Controls controls{.rangeDb = session.riding.rangeDb,
                      .speedDbPerSecond = session.riding.speedDbPerSecond,
                      .ceilingDbfs = session.riding.ceilingDbfs};
    const MixerState mixer = mixerStateOf(session);
    for (std::size_t i = 0; i < mixer.strips.size(); ++i) {
        const Channel& channel = session.tracks[i].channel;
        controls.channels.push_back({.state = mixer.strips[i].muted ? ChannelState::muted : ChannelState::automatic,
                                     .pan = mixer.strips[i].pan,
                                     .weightDb = channel.weightDb,
                                     .soloist = channel.soloist,
                                     .chair = channel.chair,
                                     .mostBoostDb = channel.mostBoostDb,
                                     .mostCutDb = channel.mostCutDb});
    }
    return controls;
}

double leewayDbOf(const Session& session, const Track& track) {
    return track.targetLu ? widestLeewayDb : session.mixTemplate.modelLeewayLu.value_or(widestLeewayDb);
}

bool isDirect(const Track& track) {
    const Role& role = *track.role;
    if (role.isVoice()) return false; // Di may be its singer.
    const auto words = splitWords(track.name);
    const auto says = [&words](std::string_view word) { return std::ranges::count(words, word, &NameWord::text) > 0; };
    return says("di") || says("direct") || role.group == Group::synth || role.name == "synth_bass" ||
           role.isBackingTrack();
}

Limits rideLimitsDbOf(const Session& session, const Track& track) {
    const Riding& riding = session.riding;
    const double safeDb = isDirect(track) ? 6.0 : 3.0;
    const double boostDb = riding.rangeIsGiven || riding.stream ? riding.rangeDb : std::min(riding.rangeDb, safeDb);
    return {-track.channel.mostCutDb.value_or(riding.rangeDb), track.channel.mostBoostDb.value_or(boostDb)};
}

double stageHighPassHz(const Session& session, const Track& track) {
    const bool isKnown = track.highPassIsGiven || track.processing.highPassHz > 0.0;
    if (isKnown || !session.finishing.highPasses) return track.processing.highPassHz;
    return session.mixTemplate.highPassHz(*track.role);
}

bool isInvertedOnStage(const Track& track) noexcept {
    const Alignment& alignment = track.processing.alignment;
    return alignment.inverted && (track.alignmentIsGiven || alignment.delayMs == 0.0);
}

std::vector<double> stageTargetsLu(const Session& session) {
    std::vector<double> targetsLu(session.tracks.size());
    const auto planTogether = [&](const std::vector<std::size_t>& numbers) {
        std::vector<Track> tracks;
        tracks.reserve(numbers.size());
        for (const std::size_t i : numbers) tracks.push_back(session.tracks[i]);
        const auto planned = planTargetsUnheard(tracks, session.mixTemplate, session.groupTargetsLu, session.mode);
        for (std::size_t i = 0; i < numbers.size(); ++i) targetsLu[numbers[i]] = planned[i];
    };
    std::vector<std::size_t> band;
    for (std::size_t i = 0; i < session.tracks.size(); ++i) {
        const Role& role = *session.tracks[i].role;
        if (role.leftOut) continue;
        // Talkers take turns, so each has the whole of their group's target.
        const bool speaksAlone = session.mode != MixMode::speech && isTalker(role, session.mode, session.riding.preset);
        speaksAlone ? planTogether({i}) : band.push_back(i);
    }
    if (!band.empty()) planTogether(band);
    return targetsLu;
}

Controls stageControlsOf(const Session& session) {
    return stageControlsOf(session, stageTargetsLu(session));
}

Controls stageControlsOf(const Session& session, std::span<const double> plannedLu) {
    Controls controls = controlsOf(session);
    controls.guardsFeedback = !session.riding.stream;
    controls.streamLufs = session.streamMix.loudnessLufs;
    for (std::size_t i = 0; i < session.tracks.size(); ++i) {
        const Track& track = session.tracks[i];
        ChannelControls& channel = controls.channels[i];
        if (channel.state != ChannelState::muted)
            channel.state = track.role->leftOut ? ChannelState::muted : track.channel.state;
        if (track.role->leftOut) continue;
        const double offsetLu = session.mixTemplate.offsetLu(*session.model.info, *track.role);
        channel.modelTargetLu = track.targetLu.value_or(plannedLu[i] + offsetLu);
        channel.targetLu = channel.modelTargetLu - offsetLu;
        channel.groupDb = session.groupFader(track.role->group).db;
        channel.highPassHz = stageHighPassHz(session, track);
        channel.inverted = isInvertedOnStage(track);
        channel.link = track.channel.link;
        channel.leewayDb = leewayDbOf(session, track);
        if (!session.riding.stream) channel.mostBoostDb = rideLimitsDbOf(session, track).highest;
        if (track.channel.held) channel.heldGainDb = track.gainDb;
    }
    return controls;
}

CoreSetup stageSetupOf(const Session& session, const Controls& controls, int sampleRateHz) {
    CoreSetup setup = coreSetupOf(session, sampleRateHz);
    for (std::size_t i = 0; i < setup.channels.size(); ++i) {
        const Track& track = session.tracks[i];
        ChannelSetup& channel = setup.channels[i];
        channel.lines = std::max<std::size_t>(track.channel.inputs.size(), 1); // A plug-in's channels have no sockets.
        channel.preampDb = track.channel.preampDb;
        channel.levelLufs = track.channel.levelLufs;
        channel.feedbackCeilingDb = track.channel.feedbackCeilingDb;
        if (!track.channel.gainIsSet) continue;
        channel.gainDb = track.gainDb;
        const ChannelControls& own = controls.channels[i];
        if (channel.levelLufs && own.state == ChannelState::automatic && !own.heldGainDb)
            channel.trimDb = std::clamp(track.gainDb + *channel.levelLufs - zeroLuInLufs - own.targetLu, -own.leewayDb,
                                        own.leewayDb);
    }
    return setup;
}

void noteReading(Track& track, const ChannelReading& reading, std::optional<double> gainDb, KeepLevels keepLevels) {
    track.channel.gainIsSet = gainDb.has_value();
    if (gainDb) track.gainDb = *gainDb;
    track.channel.feedbackCeilingDb = reading.ceilingDb;
    if (keepLevels == KeepLevels::afterSoundCheck && !reading.locked) return;
    track.channel.preampDb = reading.preampDb;
    if (reading.levelLufs) track.channel.levelLufs = reading.levelLufs;
}

} // namespace poise
