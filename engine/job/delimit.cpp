#include "engine/job/delimit.h"

#include "engine/io/archive.h"
#include "engine/io/audio_writer.h"
#include "engine/io/find_audio.h"
#include "engine/io/open_files.h"
#include "engine/io/reader_adapters.h"
#include "engine/session/session.h"
#include "engine/support/errors.h"
#include "engine/support/names.h"
#include "models/dynamics/signal_dynamics.h"

#include <fmt/format.h>

namespace poise::restore {
namespace {

Delimited::Reading readingOf(std::unique_ptr<AudioReader> reader) {
    constexpr std::size_t step = 8192;
    ProgrammeMeter meter(reader->info().sampleRateHz, reader->info().layout);
    SignalDynamics dynamics(reader->info().sampleRateHz);
    AudioBuffer audio(reader->info().channels(), step);
    while (const std::size_t frames = reader->read(audio.channels(), step)) {
        meter.process(audio.block(frames));
        dynamics.process(audio.block(frames));
    }
    return {meter.reading(), dynamics.crestFactor()};
}

/// Integer samples may peak at -1 dBTP, or as high as the input's did.
double outputGainDb(const DelimitRequest& request, Delimited& result, Warnings& warnings) {
    const ProgrammeReading& before = result.before.programme;
    ProgrammeReading& after = result.after.programme;
    if (!after.samplePeakDbfs) return 0.0;
    const auto wantedLufs = request.loudnessLufs ? request.loudnessLufs : before.integratedLufs;
    if (request.loudnessLufs && !after.integratedLufs)
        warnings.emplace_back("it is too short or too quiet to have a loudness");
    const double wantedDb = wantedLufs && after.integratedLufs ? *wantedLufs - *after.integratedLufs : 0.0;
    const double roomDb =
        std::max(-1.0 - *after.truePeakDbtp, std::min(*before.samplePeakDbfs, 0.0) - *after.samplePeakDbfs);
    const double gainDb = request.samples == PcmFormat::float32 ? wantedDb : std::min(wantedDb, roomDb);
    result.loweredDb = wantedDb - gainDb;
    if (request.loudnessLufs && result.loweredDb > 0.05)
        warnings.emplace_back(
            fmt::format("its peaks keep it {:.1f} LU short of {} LUFS", result.loweredDb, *wantedLufs),
            "--bits float has room for them");
    for (auto* level : {&after.samplePeakDbfs, &after.truePeakDbtp, &after.integratedLufs, &after.maxMomentaryLufs,
                        &after.maxShortTermLufs})
        if (*level) **level += gainDb;
    return gainDb;
}

} // namespace

Restoration::Restoration(const DelimitRequest& request, JobContext& job) : request_(request), caches_(job.caches) {
    const Opener openInput = [&] { return openAudio(request.input, job.caches); };
    curve_ = std::make_shared<const DelimiterGain>(openInput, request.weights, job.workers, job.listener);
    if (!curve_->changesAnything())
        job.warnings.emplace_back(request.input.string() + ": it shows no sign of a limiter, so its dynamics are kept");
    job.workers.forEach(2, [&](std::size_t i) {
        (i == 0 ? result_.before : result_.after) = readingOf(i == 0 ? openInput() : open(request.input));
    });
    gainDb_ = outputGainDb(request, result_, job.warnings);
}

std::unique_ptr<AudioReader> Restoration::open(const std::filesystem::path& sound) const {
    return amplified(withGain(openAudio(sound, caches_), curve_, request_.share), gainDb_);
}

Delimited delimit(const DelimitRequest& request, JobContext& job) {
    if (const std::string ending = asciiLower(request.output.extension().string());
        ending != ".wav" && ending != ".flac")
        throw UsageError(request.output.string() + ": end the name in .wav or .flac");
    checkOutputFormat(request.output, request.samples);
    std::vector<std::filesystem::path> inputs{fileOnDisk(request.input)};
    std::vector<std::filesystem::path> stems;
    std::vector<std::filesystem::path> stemOutputs;
    UniqueNames names;
    for (const FoundFile& stem : findAudio(request.stems, Session::mostTracks, job)) {
        const auto same = [](const std::filesystem::path& a, const std::filesystem::path& b) {
            return weakly_canonical(absolute(a)) == weakly_canonical(absolute(b));
        };
        if (same(stem.path, request.input)) continue;
        const bool earlier =
            same(stem.path, request.output) || (stem.inSubFolder && same(stem.path.parent_path(), request.stemsFolder));
        if (earlier && openAudio(stem.path, job.caches)->info().origin == Origin::poiseStem) continue;
        stems.push_back(stem.path);
        inputs.push_back(fileOnDisk(stem.path));
        stemOutputs.push_back(request.stemsFolder / (names.claim(stem.path.stem().string()) + ".wav"));
    }
    if (!request.stems.empty() && stems.empty())
        throw InputError(request.stems.front(), "it holds no stems, but for the master");
    auto outputs = stemOutputs;
    outputs.push_back(request.output);
    OutputGuard guard(request.overwrite);
    guard.addInputs(inputs);
    guard.protect(request.weights);
    guard.add(request.output, OutputKind::audio);
    for (const auto& stem : stemOutputs) guard.add(stem, OutputKind::namedByPoise);
    reserveOpenFiles(outputs.size() + openFilesPerWorker + 2, job);

    const Restoration restoration(request, job);
    std::vector<std::vector<std::string>> damage(outputs.size());
    Progress progress(job.listener, "Writing", outputs.size());
    auto files = job.workers.map(outputs.size(), [&](std::size_t i) {
        // A stem may peak above the sum, so stems are floats.
        const bool isStem = i < stems.size();
        const auto reader = restoration.open(isStem ? stems[i] : request.input);
        PendingFile file =
            audioFile(outputs[i], *reader, isStem ? PcmFormat::float32 : request.samples, Origin::poiseStem);
        damage[i] = reader->warnings();
        progress.advance(1);
        return file;
    });
    guard.commit(files);
    for (const auto& each : damage) job.warnOfAll(each);
    Delimited result = restoration.result();
    result.stems = std::move(stemOutputs);
    return result;
}

} // namespace poise::restore
