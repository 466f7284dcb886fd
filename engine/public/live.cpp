#include "engine/job/show_options.h"
#include "engine/live/stream_outputs.h"
#include "engine/public/conversions.h"
#include "engine/results/show_json.h"
#include "engine/session/scenes.h"
#include "engine/session/socket_list.h"

#include <fmt/format.h>
#include <poise/live.h>

namespace poise {
namespace {

Session sessionOfChannels(std::span<const LiveChannel> channels) {
    Session session;
    std::size_t input = 0;
    for (const LiveChannel& channel : channels) {
        if (channel.inputs != 1 && channel.inputs != 2)
            throw UsageError(fmt::format("\"{}\" must have one input or two, not {}", channel.name, channel.inputs));
        Sockets& inputs = session.tracks.emplace_back(Track{.name = channel.name}).channel.inputs;
        while (inputs.size() < channel.inputs) inputs.push_back(++input);
    }
    within(static_cast<double>(input), socketLimits, "the count of inputs");
    nameChannels(session);
    return session;
}

MixOptions showOptionsOf(const LiveSettings& settings) {
    MixOptions options = mixOptionsOf({.model = settings.model,
                                       .mixTemplate = settings.mixTemplate,
                                       .autoPan = settings.autoPan == true,
                                       .roles = settings.roles,
                                       .mode = settings.mode,
                                       .trackSettings = settings.trackSettings,
                                       .listening = settings.listening,
                                       .riding = settings.riding,
                                       .centrePan = settings.autoPan == false});
    if (!options.nudgesDb.empty() || !options.fadersDb.empty() || !options.delaysMs.empty())
        throw UsageError("a show takes no --nudge, --fader or --delay");
    options.holdsMix = settings.hold;
    options.scene = settings.scene;
    options.highPass = settings.highPass;
    options.inverted = settings.inverted;
    return options;
}

void applyStreamSettings(const LiveSettings& settings, Session& session) {
    StreamMix& stream = session.streamMix;
    if (settings.streamOutputs > 2U) throw UsageError("a stream has one output or two");
    if (settings.streamOutputs && settings.streamOutputs != stream.outputs.size())
        stream.outputs = freeOutputsOf(session, *settings.streamOutputs);
    if (!settings.streamLufs) return;
    stream.loudnessLufs = within(*settings.streamLufs, streamLimitsLufs, "--stream-loudness");
    if (stream.outputs.empty()) throw UsageError("the stream has a loudness but no outputs; give it one or two");
}

Session showSessionOf(const LiveSettings& settings, Warnings& warnings) {
    const bool fresh = settings.session.empty();
    if (fresh == settings.channels.empty()) throw UsageError("a live mixer needs either its channels or a session");
    within(settings.sampleRateHz, liveRateLimitsHz, "--rate");
    Job aboutFiles(1); // A show plays no files, so warnings about them are dropped.
    Session session = fresh ? sessionOfChannels(settings.channels)
                            : loadSession(settings.session, MissingFiles::areAllowed, aboutFiles);
    patchInputs(session, {});
    warnings =
        applyShowOptions(showOptionsOf(settings), fresh ? RolesAndTemplate::suitMode : RolesAndTemplate::keep, session);
    std::ranges::move(warningsAboutShow(session), std::back_inserter(warnings));
    if (settings.masterDb) session.mainMix.masterDb = within(*settings.masterDb, faderLimitsDb, "--master");
    session.riding.stream = session.riding.stream || settings.stream;
    applyStreamSettings(settings, session);
    return session;
}

} // namespace

struct LiveMixer::State {
    explicit State(const LiveSettings& settings)
        : show(showSessionOf(settings, warnings), settings.realTime ? Pace::realTime : Pace::offline,
               settings.soundCheck ? Opening::soundCheck : Opening::show),
          sampleRateHz(settings.sampleRateHz), sockets(show.inputs()), lines(sockets.size()),
          inputs(std::ranges::max(inputsOf(show.session()))), outputs(show.outputs().size()) {
        show.prepare(sampleRateHz);
        if (!settings.session.empty()) openedFrom.push_back(settings.session);
    }

    std::size_t channelOf(std::string_view name) const {
        const auto& tracks = show.session().tracks;
        const auto found = std::ranges::find(tracks, name, &Track::name);
        if (found == tracks.end()) throw UsageError(unknownName("track", name, names()));
        return static_cast<std::size_t>(found - tracks.begin());
    }

    /// A group with no tracks is refused, as its fader would do nothing.
    Group groupOf(std::string_view name) const {
        std::vector<std::string> known;
        for (const Track& track : show.session().tracks) {
            const std::string own(groupName(track.role->group));
            if (own == name) return track.role->group;
            if (std::ranges::count(known, own) == 0) known.push_back(own);
        }
        throw UsageError(unknownName("group", name, known));
    }

    std::vector<std::string> names() const {
        std::vector<std::string> all;
        for (const Track& track : show.session().tracks) all.push_back(track.name);
        return all;
    }

    Warnings warnings;
    Show show;
    int sampleRateHz;
    Sockets sockets;                 ///< Of each of the core's lines.
    std::vector<const float*> lines; ///< The audio thread's.
    std::size_t inputs, outputs;
    std::vector<std::filesystem::path> openedFrom;
};

LiveMixer::LiveMixer(const LiveSettings& settings)
    : state_(withPublicErrors([&] { return std::make_unique<State>(settings); })) {}

LiveMixer::LiveMixer(LiveMixer&&) noexcept = default;
LiveMixer& LiveMixer::operator=(LiveMixer&&) noexcept = default;
LiveMixer::~LiveMixer() = default;

std::size_t LiveMixer::inputs() const noexcept {
    return state_->inputs;
}

std::size_t LiveMixer::outputs() const noexcept {
    return state_->outputs;
}

std::size_t LiveMixer::latencyFrames() const noexcept {
    return state_->show.core().latencySamples();
}

std::size_t LiveMixer::streamLatencyFrames() const noexcept {
    return state_->show.core().streamLatencySamples();
}

void LiveMixer::process(std::span<const float* const> in, std::span<float* const> out, std::size_t frames) noexcept {
    std::ranges::transform(state_->sockets, state_->lines.begin(), [in](std::size_t input) { return in[input - 1]; });
    state_->show.core().process({state_->lines, frames}, {out});
}

InterleavedAudio LiveMixer::process(const AudioView& block, const OnProgress& onProgress) {
    if (block.channels != inputs())
        throw BadUsage(fmt::format("the mixer has {}, and the block has {}", countText(inputs(), "input"),
                                   countText(block.channels, "channel")));
    const MemoryAudio samples = withPublicErrors([&] { return memoryAudioOf(block); });
    const std::size_t step = std::min<std::size_t>(block.frames, 1024);
    AudioBuffer in(inputs(), step);
    AudioBuffer out(outputs(), step);
    InterleavedAudio mixed = emptyAudio(outputs(), state_->sampleRateHz, block.frames);
    Progress progress(onProgress, "Mixing", block.frames);
    for (std::size_t at = 0; at < block.frames; at += step) {
        const std::size_t frames = std::min(step, block.frames - at);
        samples.copy(at, frames, in.channels());
        process(in.block(frames).channels, out.channels(), frames);
        append(out.block(frames), mixed);
        progress.advance(frames);
    }
    return mixed;
}

std::vector<std::string> LiveMixer::tracks() const {
    return state_->names();
}

std::vector<double> LiveMixer::gainsDb() {
    std::vector<double> gains;
    for (const ChannelReading& reading : state_->show.readings().channels) gains.push_back(reading.appliedDb());
    return gains;
}

void LiveMixer::setTarget(std::string_view track, std::optional<double> lu) {
    withPublicErrors([&] {
        if (lu) within(*lu, targetLimitsLu, "a target");
        state_->show.setTarget(0, state_->channelOf(track), lu);
    });
}

void LiveMixer::setFader(std::string_view track, double db) {
    withPublicErrors([&] { state_->show.setFader(state_->channelOf(track), within(db, faderLimitsDb, "a fader")); });
}

void LiveMixer::setPan(std::string_view track, double pan) {
    withPublicErrors([&] { state_->show.setPan(state_->channelOf(track), within(pan, {-1.0, 1.0}, "a pan")); });
}

void LiveMixer::setState(std::string_view track, std::string_view state) {
    withPublicErrors([&] { state_->show.setState(state_->channelOf(track), channelStates.parse(state)); });
}

void LiveMixer::setMaster(double db) {
    withPublicErrors([&] { state_->show.setMaster(0, within(db, faderLimitsDb, "the master")); });
}

void LiveMixer::setStreamLoudness(double lufs) {
    withPublicErrors([&] {
        if (!state_->show.hasStream()) throw UsageError("this mixer has no stream; give it outputs for one");
        state_->show.setStreamLoudness(within(lufs, streamLimitsLufs, "the stream's loudness"));
    });
}

void LiveMixer::setHighPass(std::string_view track, std::optional<double> hz) {
    withPublicErrors([&] {
        if (hz && *hz != 0.0) within(*hz, Processing::highPassLimitsHz, "a high-pass filter");
        state_->show.setHighPass(state_->channelOf(track), hz);
    });
}

void LiveMixer::setInverted(std::string_view track, bool inverted) {
    withPublicErrors([&] { state_->show.setInverted(state_->channelOf(track), inverted); });
}

void LiveMixer::setLink(std::string_view track, std::string_view other) {
    withPublicErrors([&] {
        state_->show.setLink(state_->channelOf(track),
                             other.empty() ? std::nullopt : std::optional(state_->channelOf(other)));
    });
}

void LiveMixer::setGroupFader(std::string_view group, double db) {
    withPublicErrors(
        [&] { state_->show.setGroupFader(state_->groupOf(group), within(db, groupFaderLimitsDb, "a group's fader")); });
}

void LiveMixer::setGroupMuted(std::string_view group, bool muted) {
    withPublicErrors([&] { state_->show.setGroupMuted(state_->groupOf(group), muted); });
}

std::vector<std::string> LiveMixer::scenes() const {
    return sceneNamesOf(state_->show.session());
}

void LiveMixer::storeScene(const std::string& name) {
    withPublicErrors([&] { state_->show.storeScene(name); });
}

void LiveMixer::recallScene(const std::string& name) {
    withPublicErrors([&] { state_->show.recallScene(name); });
}

bool LiveMixer::isFrozen() const noexcept {
    return state_->show.controls().frozen;
}

void LiveMixer::setFrozen(bool frozen) {
    state_->show.setFrozen(frozen);
}

bool LiveMixer::isSoundCheck() const noexcept {
    return state_->show.isChecking();
}

void LiveMixer::setSoundCheck(bool on) {
    state_->show.setSoundCheck(on);
}

std::vector<std::string> LiveMixer::takeWarnings() {
    std::vector<std::string> all = withAdvice(std::exchange(state_->warnings, {}));
    std::ranges::move(state_->show.takeNews(), std::back_inserter(all));
    return all;
}

std::string LiveMixer::json() {
    return jsonLine(showJson(state_->show, {{"sample_rate", state_->sampleRateHz}}, {}));
}

void LiveMixer::save(const std::filesystem::path& session, bool force) {
    withPublicErrors([&] {
        if (session.empty()) throw UsageError("the session needs a name");
        const Session now = state_->show.snapshot();
        OutputGuard guard = guardFor(now, state_->openedFrom, overwriteOf(force));
        guard.add(session, OutputKind::session);
        guard.commit(saveSession(now, session));
    });
}

} // namespace poise
