#include "engine/public/conversions.h"

#include "engine/io/find_sounds.h"
#include "engine/io/pcm.h"
#include "engine/io/text/text_file.h"

#include <fmt/format.h>

namespace poise {
namespace {

ByTrack<double>& listFor(TrackSetting::Kind kind, MixOptions& options) {
    using enum TrackSetting::Kind;
    switch (kind) {
    case targetLu: return options.targetsLu;
    case nudgeDb: return options.nudgesDb;
    case faderDb: return options.fadersDb;
    case pan: return options.pans;
    case delayMs: return options.delaysMs;
    case weightDb: return options.weightsDb;
    case mostBoostDb: return options.mostBoostsDb;
    default: return options.mostCutsDb;
    }
}

} // namespace

MemoryAudio memoryAudioOf(const AudioView& view) {
    if (view.frames > 0 && std::visit([](const auto* first) { return first == nullptr; }, view.samples))
        throw UsageError("the audio has frames, but no samples");
    return {view.samples,       view.frames,
            view.channels,      view.frameStride.value_or(static_cast<std::ptrdiff_t>(view.channels)),
            view.channelStride, view.sampleRateHz};
}

std::filesystem::path pathOf(const PathOrAudio& input, Caches& caches) {
    const auto* named = std::get_if<NamedAudio>(&input);
    if (named == nullptr) return std::get<std::filesystem::path>(input);
    const std::string name = asTrackName(named->name);
    if (name.empty() || !isUtf8(named->name)) throw UsageError("each array needs a name, in UTF-8");
    std::filesystem::path path = pathInMemory(name);
    if (caches.inMemory(path) != nullptr) throw UsageError(fmt::format("two arrays would be named \"{}\"", name));
    caches.lend(path, memoryAudioOf(named->audio));
    return path;
}

std::vector<std::filesystem::path> pathsOf(const std::vector<PathOrAudio>& inputs, Caches& caches) {
    if (inputs.empty()) throw UsageError("there are no inputs");
    std::vector<std::filesystem::path> paths;
    paths.reserve(inputs.size());
    for (const PathOrAudio& input : inputs) paths.push_back(pathOf(input, caches));
    return paths;
}

InterleavedAudio emptyAudio(std::size_t channels, int sampleRateHz, std::size_t likelyFrames) {
    constexpr std::size_t mostSamplesOnTrust = 1U << 28U; // A damaged file may claim any length.
    InterleavedAudio audio{{}, channels, sampleRateHz};
    audio.samples.reserve(std::min(likelyFrames, mostSamplesOnTrust / channels) * channels);
    return audio;
}

void append(const AudioBlock& block, InterleavedAudio& audio) {
    const std::size_t end = audio.samples.size();
    audio.samples.resize(end + block.frames * audio.channels);
    interleave(block.channels.first(audio.channels), 0, block.frames, audio.samples.data() + end);
}

InterleavedAudio audioOf(AudioReader& reader, const ProgressListener& listener) {
    constexpr std::size_t step = 8192;
    const AudioInfo& info = reader.info();
    InterleavedAudio audio = emptyAudio(info.channels(), info.sampleRateHz, info.frames);
    AudioBuffer buffer(info.channels(), step);
    Progress progress(listener, "Reading", info.frames);
    while (const std::size_t frames = reader.read(buffer.channels(), step)) {
        append(buffer.block(frames), audio);
        progress.advance(frames);
    }
    return audio;
}

ModelFlags modelFlagsOf(const std::string& model, const ListeningSettings& listening, const GatingSettings& gating) {
    return {.name = model,
            .field = listening.field,
            .global = listening.global,
            .quality = {},
            .filter = listening.filter,
            .dbSpl = listening.splDb,
            .blockSeconds = gating.blockSeconds,
            .absoluteGateLufs = gating.absoluteLufs,
            .relativeGateLu = gating.relativeLu};
}

MixOptions mixOptionsOf(const MixSettings& settings) {
    const RidingSettings& riding = settings.riding;
    MixOptions options{.placesByTimeStamps = settings.opening.timestamps,
                       .model = parseModelFlags(modelFlagsOf(settings.model, settings.listening)),
                       .roles = {settings.roles.begin(), settings.roles.end()},
                       .targetsLu = {settings.targetsLu.begin(), settings.targetsLu.end()},
                       .pans = {settings.pans.begin(), settings.pans.end()},
                       .rangeDb = riding.rangeDb,
                       .speedDbPerSecond = riding.speedDbPerSecond,
                       .ceilingDbfs = riding.ceilingDbfs,
                       .lookAhead = riding.lookAhead,
                       .soloists = riding.soloists,
                       .chair = riding.chair,
                       .amount = settings.amount,
                       .loudnessLufs = settings.loudnessLufs,
                       .focus = settings.focus,
                       .delimited = settings.delimited,
                       .delimiterWeights = settings.delimiterWeights,
                       .rebalance = settings.rebalance,
                       .autoAmount = settings.autoAmount,
                       .keepsMaster = settings.keepMaster,
                       .finish = settings.finish,
                       .align = settings.align,
                       .highPass = settings.highPass,
                       .limit = settings.limit,
                       .duckDb = settings.duckDb,
                       .mono = settings.mono,
                       .tags = {settings.title, settings.artist},
                       .fadersDb = {settings.fadersDb.begin(), settings.fadersDb.end()},
                       .muted = settings.muted,
                       .unmuted = settings.unmuted,
                       .inverted = settings.inverted,
                       .delaysMs = {settings.delaysMs.begin(), settings.delaysMs.end()},
                       .nudgesDb = {settings.nudgesDb.begin(), settings.nudgesDb.end()}};
    if (settings.autoPan && settings.centrePan) throw UsageError("--pan takes centre or auto, and not both");
    if (settings.autoPan) options.panning = Panning::automatic;
    if (settings.centrePan) options.panning = Panning::centre;
    if (!settings.opening.multichannel.empty())
        options.multichannel = multichannelChoices.parse(settings.opening.multichannel);
    if (!settings.opening.parts.empty()) options.parts = partsChoices.parse(settings.opening.parts);
    if (!settings.mixTemplate.empty()) options.mixTemplate = loadTemplate(settings.mixTemplate);
    if (!settings.mode.empty()) options.mode = mixModes.parse(settings.mode);
    if (!riding.preset.empty()) options.preset = presets.parse(riding.preset);
    if (!settings.bits.empty() && !(options.samples = findBits(settings.bits)))
        throw UsageError(fmt::format("--bits takes 16, 24 or float, not \"{}\"", settings.bits));
    for (const TrackSetting& each : settings.trackSettings)
        listFor(each.kind, options).emplace_back(each.who, each.value);
    return options;
}

} // namespace poise
