#include "app/plugin/insert.h"

#include "engine/live/session_core.h"

namespace poise {
namespace {

constexpr std::array bothModes{MixMode::ride, MixMode::speech};

Session withFirstTracks(Session session, std::size_t count) {
    session.tracks.resize(count);
    return session;
}

std::vector<const Role*> rolesOfFirst(const Session& session, std::size_t count) {
    std::vector<const Role*> roles;
    for (const Track& track : std::span(session.tracks).first(count)) roles.push_back(track.role);
    return roles;
}

/// `controls` and `plan` have the same lengths, so this allocates nothing.
void applyParameters(const Controls& plan, const InsertParameters& parameters, std::span<const double> preampsDb,
                     Controls& controls) noexcept {
    controls.frozen = parameters.frozen;
    controls.soundCheck = parameters.soundCheck;
    controls.guardsFeedback = parameters.loudspeakers;
    controls.rangeDb = parameters.rangeDb;
    controls.speedDbPerSecond = parameters.speedDbPerSecond;
    controls.buses.front().masterDb = parameters.masterDb;
    for (std::size_t i = 0; i < preampsDb.size(); ++i) {
        const InsertParameters::Channel& own = parameters.channels[i];
        ChannelControls& channel = controls.channels[i] = plan.channels[i];
        if (channel.state != ChannelState::muted) channel.state = own.state; // Or else its role leaves it out.
        channel.targetLu = channel.modelTargetLu = channel.targetLu + own.offsetLu;
        channel.faderDb = own.gainDb - preampsDb[i];
        channel.pan = own.pan;
        channel.weightDb = own.weightDb;
        // With loudspeakers, the range is only a further limit on the boost that is safe.
        channel.mostBoostDb =
            std::min(parameters.rangeDb, parameters.loudspeakers ? channel.mostBoostDb.value_or(0.0) : HUGE_VAL);
    }
}

/// How much louder than usual a channel has played lately.
std::optional<double> excessLuOf(const ChannelReading& reading) noexcept {
    if (!reading.levelLufs || !reading.loudnessLu) return std::nullopt;
    return zeroLuInLufs + *reading.loudnessLu - reading.gainDb() - *reading.levelLufs;
}

void goOnFrom(const ChannelReading& reading, ChannelSetup& channel) {
    channel.preampDb = reading.preampDb;
    channel.gainDb = reading.gainDb();
    channel.levelLufs = reading.levelLufs;
    channel.stillLearning = !reading.locked;
    channel.feedbackCeilingDb = reading.ceilingDb;
    if (const auto excessLu = excessLuOf(reading)) channel.openingLufs = *reading.levelLufs + *excessLu;
}

} // namespace

Session firstInsertSession() {
    Session session;
    session.mixTemplate = loadTemplate("equal"); // Any other would count the channels that nothing is sent to.
    for (std::size_t i = 1; i <= insertChannels; ++i)
        session.tracks.push_back({.name = "In " + std::to_string(i), .role = findRole("other")});
    return session;
}

Insert::Insert(const Session& session, std::size_t channels, int sampleRateHz, const InsertParameters& parameters)
    : sampleRateHz_(sampleRateHz), plan_(stageControlsOf(withFirstTracks(session, channels))), controls_(plan_),
      preampsDb_(channels), lines_(std::max<std::size_t>(channels, 2)) {
    for (const MixMode mode : bothModes) mixers_[indexOf(mode)] = makeMixer(mode, session, parameters, nullptr);
}

Insert::Mixer Insert::makeMixer(MixMode mode, const Session& session, const InsertParameters& parameters,
                                const Readings* before) const {
    const Session used = withFirstTracks(session, channels());
    Mixer mixer{.roles = rolesOfFirst(session, channels())};
    std::vector<double> preampsDb;
    for (std::size_t i = 0; i < channels(); ++i)
        preampsDb.push_back(before ? before->channels[i].preampDb : used.tracks[i].channel.preampDb);
    const Controls plan = stageControlsOf(used);
    Controls controls = plan;
    applyParameters(plan, parameters, preampsDb, controls);

    CoreSetup setup = stageSetupOf(used, controls, sampleRateHz_);
    setup.mode = mode;
    for (std::size_t i = 0; before && i < channels(); ++i) goOnFrom(before->channels[i], setup.channels[i]);
    mixer.core = std::make_unique<LiveCore>(setup, controls);
    return mixer;
}

Insert::Revision Insert::revise(const Session& session, const InsertParameters& parameters) {
    Revision revision{stageControlsOf(withFirstTracks(session, channels()))};
    for (const MixMode mode : bothModes)
        if (mixers_[indexOf(mode)].roles != rolesOfFirst(session, channels()))
            revision.mixers[indexOf(mode)] = makeMixer(mode, session, parameters, &readings(mode));
    return revision;
}

void Insert::adopt(Revision& revision) noexcept {
    std::swap(plan_, revision.plan);
    for (std::size_t i = 0; i < mixers_.size(); ++i)
        if (revision.mixers[i].core) std::swap(mixers_[i], revision.mixers[i]);
}

std::optional<double> Insert::targetLuFor(std::size_t channel, double gainDb, const InsertParameters& parameters) {
    const ChannelReading& now = readings(parameters.mode).channels[channel];
    if (!now.levelLufs) return std::nullopt;
    return plannedLu(channel) + parameters.channels[channel].offsetLu + gainDb - now.goalDb;
}

void Insert::control(Mixer& mixer, const InsertParameters& parameters) noexcept {
    for (std::size_t i = 0; i < channels(); ++i) preampsDb_[i] = mixer.core->preampDb(i);
    applyParameters(plan_, parameters, preampsDb_, controls_);
    mixer.core->control(controls_); // Its lists keep their lengths, so this allocates nothing.
}

void Insert::process(std::span<float* const> audio, std::size_t frames, const InsertParameters& parameters) noexcept {
    LiveCore& core = coreFor(parameters.mode);
    LiveCore& standby = coreFor(parameters.mode == MixMode::speech ? MixMode::ride : MixMode::speech);
    for (Mixer& mixer : mixers_) control(mixer, parameters);

    const auto inputs = std::span(lines_).first(channels());
    for (std::size_t done = 0; done < frames; done += mostFrames) {
        for (std::size_t i = 0; i < lines_.size(); ++i) lines_[i] = audio[i] + done;
        const AudioBlock block{inputs, std::min(frames - done, mostFrames)};
        standby.process(block, {unheardMix_.channels()});
        core.process(block, parameters.inPlace ? LiveCore::Outputs{unheardMix_.channels(), inputs}
                                               : LiveCore::Outputs{std::span(lines_).first(2)});
    }
    for (float* spare : audio.subspan(parameters.inPlace ? channels() : 2)) std::fill_n(spare, frames, 0.0F);
}

void Insert::noteInto(Session& session, const InsertParameters& parameters) {
    const Readings& now = readings(parameters.mode);
    for (std::size_t i = 0; i < channels(); ++i) {
        const ChannelReading& reading = now.channels[i];
        const bool frozen = parameters.frozen || parameters.channels[i].state == ChannelState::frozen;
        noteReading(session.tracks[i], reading, frozen ? std::optional(reading.gainDb()) : std::nullopt,
                    KeepLevels::afterSoundCheck);
    }
}

} // namespace poise
