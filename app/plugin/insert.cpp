#include "app/plugin/insert.h"

#include "engine/live/session_core.h"
#include "engine/live/weighted_median.h"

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
                     std::bitset<insertChannels> learning, Controls& controls) noexcept {
    controls.frozen = parameters.frozen;
    controls.soundCheck = parameters.soundCheck;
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
        channel.soundCheck = learning[i];
    }
}

bool isLearning(const ChannelReading& reading) noexcept {
    return reading.levelLufs && !reading.locked;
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
    for (std::size_t i = 0; i < channels(); ++i) {
        preampsDb.push_back(before ? before->channels[i].preampDb : used.tracks[i].channel.preampDb);
        mixer.learning[i] = before != nullptr && isLearning(before->channels[i]);
    }
    const Controls plan = stageControlsOf(used);
    Controls controls = plan;
    applyParameters(plan, parameters, preampsDb, mixer.learning, controls);

    CoreSetup setup = stageSetupOf(used, controls, sampleRateHz_);
    setup.mode = mode;
    for (std::size_t i = 0; before && i < channels(); ++i) goOnFrom(before->channels[i], setup.channels[i]);
    mixer.core = std::make_unique<LiveCore>(setup, controls);
    return mixer;
}

bool Insert::needsNewCore(MixMode mode, const Session& session, const InsertParameters& parameters) {
    const std::vector<const Role*> roles = rolesOfFirst(session, channels());
    const std::vector<const Role*>& before = mixers_[indexOf(mode)].roles;
    if (roles == before) return false;
    if (parameters.soundCheck || std::ranges::none_of(readings(mode).channels, isLearning)) return true;
    const auto sharesAlike = [](const Role* a, const Role* b) { return a->leftOut || a->isTalker() == b->isTalker(); };
    return mode == MixMode::speech && !std::ranges::equal(roles, before, sharesAlike);
}

Insert::Revision Insert::revise(const Session& session, const InsertParameters& parameters) {
    Revision revision{stageControlsOf(withFirstTracks(session, channels()))};
    for (const MixMode mode : bothModes)
        if (needsNewCore(mode, session, parameters))
            revision.mixers[indexOf(mode)] = makeMixer(mode, session, parameters, &readings(mode));
    return revision;
}

void Insert::adopt(Revision& revision) noexcept {
    std::swap(plan_, revision.plan);
    for (std::size_t i = 0; i < mixers_.size(); ++i)
        if (revision.mixers[i].core) std::swap(mixers_[i], revision.mixers[i]);
}

bool Insert::lagsBehind(const Session& session) const {
    const std::vector<const Role*> roles = rolesOfFirst(session, channels());
    return std::ranges::any_of(mixers_, [&roles](const Mixer& mixer) { return mixer.roles != roles; });
}

bool Insert::canCatchUp(const Session& session, const InsertParameters& parameters) {
    return std::ranges::any_of(bothModes, [&](MixMode mode) { return needsNewCore(mode, session, parameters); });
}

std::optional<double> Insert::targetLuFor(std::size_t channel, double gainDb, const InsertParameters& parameters) {
    const std::vector<ChannelReading>& now = readings(parameters.mode).channels;
    if (!now[channel].levelLufs) return std::nullopt;
    const double restingLu = *now[channel].levelLufs + gainDb - zeroLuInLufs;
    if (parameters.mode == MixMode::speech || parameters.soundCheck) return restingLu;

    // The fader will also make up for how far the channel has strayed from the rest of the band.
    WeightedMedian band(channels() + 1);
    band.add(0.0);
    for (std::size_t i = 0; i < channels(); ++i)
        if (const auto excessLu = excessLuOf(now[i]); excessLu && parameters.channels[i].state != ChannelState::muted)
            band.add(*excessLu);
    const ChannelControls& own = plan_.channels[channel];
    const Limits rideDb{-own.mostCutDb.value_or(parameters.rangeDb), own.mostBoostDb.value_or(parameters.rangeDb)};
    return restingLu - rideDb.clamp(band.take() - excessLuOf(now[channel]).value_or(0.0));
}

void Insert::control(Mixer& mixer, const InsertParameters& parameters) noexcept {
    if (parameters.soundCheck) mixer.learning.reset(); // So that its end locks them.
    for (std::size_t i = 0; i < channels(); ++i) preampsDb_[i] = mixer.core->preampDb(i);
    applyParameters(plan_, parameters, preampsDb_, mixer.learning, controls_);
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
