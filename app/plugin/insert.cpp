#include "app/plugin/insert.h"

#include "engine/live/session_core.h"

namespace poise {

Session firstInsertSession() {
    Session session;
    session.mixTemplate = loadTemplate("equal"); // Any other would count the channels that nothing is sent to.
    for (std::size_t i = 1; i <= insertChannels; ++i)
        session.tracks.push_back({.name = "In " + std::to_string(i), .role = findRole("other")});
    return session;
}

Insert::Insert(const Session& session, std::size_t channels, int sampleRateHz, const InsertParameters& parameters)
    : plannedLu_(channels), lines_(std::max<std::size_t>(channels, 2)) {
    Session used = session;
    used.tracks.resize(channels);
    controls_ = stageControlsOf(used);
    for (std::size_t i = 0; i < channels; ++i) {
        plannedLu_[i] = controls_.channels[i].targetLu;
        leftOut_.push_back(used.tracks[i].role->leftOut);
        preampsDb_.push_back(used.tracks[i].channel.preampDb);
    }
    apply(parameters);

    CoreSetup setup = stageSetupOf(used, controls_, sampleRateHz);
    for (const MixMode mode : {MixMode::ride, MixMode::speech}) {
        setup.mode = mode;
        cores_[mode == MixMode::speech ? 1 : 0] = std::make_unique<LiveCore>(setup, controls_);
    }
}

void Insert::apply(const InsertParameters& parameters) noexcept {
    controls_.frozen = parameters.frozen;
    controls_.soundCheck = parameters.soundCheck;
    controls_.rangeDb = parameters.rangeDb;
    controls_.speedDbPerSecond = parameters.speedDbPerSecond;
    controls_.buses.front().masterDb = parameters.masterDb;
    for (std::size_t i = 0; i < channels(); ++i) {
        const InsertParameters::Channel& own = parameters.channels[i];
        ChannelControls& channel = controls_.channels[i];
        channel.state = leftOut_[i] ? ChannelState::muted : own.state;
        channel.targetLu = channel.modelTargetLu = plannedLu_[i] + own.offsetLu;
        channel.faderDb = own.gainDb - preampsDb_[i];
        channel.pan = own.pan;
        channel.weightDb = own.weightDb;
    }
}

void Insert::control(LiveCore& core, const InsertParameters& parameters) noexcept {
    for (std::size_t i = 0; i < channels(); ++i) preampsDb_[i] = core.preampDb(i);
    apply(parameters);
    core.control(controls_); // Its lists keep their lengths, so this allocates nothing.
}

void Insert::process(std::span<float* const> audio, std::size_t frames, const InsertParameters& parameters) noexcept {
    LiveCore& core = coreFor(parameters.mode);
    LiveCore& standby = coreFor(parameters.mode == MixMode::speech ? MixMode::ride : MixMode::speech);
    control(core, parameters);
    control(standby, parameters);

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
