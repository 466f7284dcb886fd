#include "engine/demo/demo_song.h"
#include "engine/job/mix_job.h"
#include "engine/public/conversions.h"
#include "engine/render/render.h"
#include "engine/results/mix_json.h"

#include <fmt/format.h>

namespace poise {
namespace {

Delivery deliveryOf(std::vector<std::filesystem::path> inputs, const std::filesystem::path& output,
                    const MixSettings& settings) {
    return {.mix = output,
            .stemsFolder = settings.stemsFolder,
            .session = settings.sessionToSave,
            .moves = settings.moves,
            .report = settings.report,
            .groupStemsFolder = settings.groupStemsFolder,
            .exports = settings.exports,
            .inputs = std::move(inputs),
            .overwrite = overwriteOf(settings.force),
            .writesMix = !output.empty()};
}

MixSummary summaryOf(const FinishedMix& done, const Warnings& warnings) {
    const SolvedMix& mix = done.mix;
    const MixResult& result = mix.result;
    MixSummary summary{{},
                       result.master.gainDb,
                       result.master.integratedLufs,
                       result.master.truePeakDbtp,
                       withAdvice(warnings),
                       result.master.limiting.value_or(Limiting{}).mostDb};
    if (const auto shortfall = shortfallOf(mix.session, result.master)) summary.shortfall = shortfall->withAdvice();
    for (std::size_t i = 0; i < mix.session.tracks.size(); ++i) {
        const Track& track = mix.session.tracks[i];
        const Processing& processing = track.processing;
        const TrackBalance& balance = result.balance[i];
        summary.tracks.push_back({track.name, track.role->name, result.travels[i].meanDb, track.pan, balance.target.lu,
                                  balance.achievedLu, track.isFollowing() ? track.follows : std::vector<std::string>(),
                                  processing.alignment.inverted, processing.alignment.delayMs,
                                  processing.highPassHz == 0.0 ? std::nullopt : std::optional(processing.highPassHz),
                                  track.unheard()});
    }
    summary.json = jsonLine(mixJson(mix.session, done.delivery, result, warnings));
    return summary;
}

InterleavedAudio emptyAudioFor(const SolvedMix& mix) {
    return emptyAudio(mix.session.mono ? 1 : 2, mix.result.song.sampleRateHz, mix.result.song.samples);
}

/// The caller may change its working folder before it asks for a stem.
std::shared_ptr<const SolvedMix> withAbsolutePaths(SolvedMix mix, const Caches& caches) {
    for (Track& track : mix.session.tracks) {
        for (Clip& clip : track.source.clips)
            for (std::filesystem::path& file : clip.files)
                if (caches.inMemory(file) == nullptr) file = absolute(file);
        if (auto& weights = track.processing.delimiter; weights && !weights->empty()) weights = absolute(*weights);
    }
    return std::make_shared<const SolvedMix>(std::move(mix));
}

/// Renders the stems of a finished mix when they are asked for, as all of them may not fit in memory. Between stems it
/// holds no thread and no open file.
class StemRenderer {
public:
    StemRenderer(SolvedMix mix, std::span<const std::filesystem::path> inputs, JobContext& job)
        : mix_(withAbsolutePaths(std::move(mix), job.caches)), caches_(job.caches.emptyCopy(readsOnce)) {
        const auto found = job.workers.map(inputs.size(), [&](std::size_t i) { return fingerprintOf(inputs[i]); });
        for (std::size_t i = 0; i < inputs.size(); ++i)
            if (found[i]) fingerprints_.emplace(inputs[i], *found[i]);
    }

    InterleavedAudio operator()(const std::vector<std::size_t>& tracks, const OnProgress& onProgress) const {
        return withPublicErrors([&] {
            for (const std::size_t track : tracks) requireUnchanged(track);
            CancellableJob job(1, onProgress, caches_->emptyCopy(readsOnce));
            InterleavedAudio stem = emptyAudioFor(*mix_);
            Progress progress(job.listener, "Rendering a stem", mix_->result.song.samples);
            Renderer(mix_->session, mix_->result, job).playStem(tracks, stem.channels, [&](const AudioBlock& block) {
                append(block, stem);
                progress.advance(block.frames);
            });
            return stem;
        });
    }

private:
    /// Empty for a file, which the caches watch.
    std::optional<std::uint64_t> fingerprintOf(const std::filesystem::path& input) const {
        const MemoryAudio* audio = caches_->inMemory(input);
        return audio == nullptr ? std::nullopt : std::optional(audio->fingerprint());
    }

    void requireUnchanged(std::size_t track) const {
        if (track >= mix_->session.tracks.size()) throw UsageError(fmt::format("the mix has no track {}", track));
        for (const auto& input : mix_->session.tracks[track].source.files())
            if (const auto now = fingerprintOf(input); now && now != fingerprints_.at(input))
                throw InputError(input, "it has changed since it was mixed");
    }

    std::shared_ptr<const SolvedMix> mix_;
    std::shared_ptr<Caches> caches_;
    std::map<std::filesystem::path, std::uint64_t> fingerprints_;
};

} // namespace

MixSummary mixSong(const std::vector<std::filesystem::path>& inputs, const std::filesystem::path& output,
                   const MixSettings& settings) {
    return withPublicErrors([&] {
        if (output.empty()) throw UsageError("the output needs a name");
        CancellableJob job(settings.threads, settings.onProgress);
        const FinishedMix done = runMixJob(mixOptionsOf(settings), deliveryOf(inputs, output, settings), job);
        return summaryOf(done, job.warnings);
    });
}

MixedAudio mixAudio(const std::vector<PathOrAudio>& inputs, const MixSettings& settings,
                    const std::filesystem::path& output) {
    return withPublicErrors([&] {
        CancellableJob job(settings.threads, settings.onProgress);
        Delivery delivery = deliveryOf(pathsOf(inputs, job.caches), output, settings);
        delivery.keepsSpool = true;
        FinishedMix done = runMixJob(mixOptionsOf(settings), std::move(delivery), job);

        MixedAudio mixed{summaryOf(done, job.warnings), emptyAudioFor(done.mix), {}};
        const std::unique_ptr<Spool> spool = std::move(done.mix.spool);
        spool->play(done.mix.result.masterCurve(), {job.listener, "Rendering", spool->frames()},
                    [&mixed](const AudioBlock& block) { append(block, mixed.audio); });
        mixed.renderStem = StemRenderer(std::move(done.mix), done.delivery.inputs, job);
        return mixed;
    });
}

void writeDemoSong(const std::filesystem::path& folder) {
    withPublicErrors([&] { demo::writeSong(folder); });
}

} // namespace poise
