#include "engine/measure/measure.h"

#include "engine/analysis/model_feed.h"
#include "engine/io/archive.h"
#include "engine/io/find_audio.h"
#include "engine/io/find_sounds.h"
#include "engine/io/open_files.h"
#include "engine/io/reader_adapters.h"
#include "engine/io/speaker_names.h"
#include "engine/measure/series_files.h"
#include "engine/support/errors.h"

#include <fmt/format.h>

#include <deque>

namespace poise {
namespace {

constexpr std::size_t stepFrames = 16384;

/// Integers that were made floats without scaling pass this. Recordings in 32-bit floats seldom do.
constexpr double highestLikelyPeakDbfs = 40.0;

std::unique_ptr<AudioReader> openSound(const Measurement& file, Caches& caches) {
    return openAudio(file.path, caches, {.stream = file.stream});
}

/// One model, on one file or on several that sound together.
class ModelRun {
public:
    ModelRun(const MeasureRequest& request, std::size_t model, std::vector<Measurement*> files, SeriesFiles& output)
        : request_(request), choice_(request.models[model]), model_(model), files_(std::move(files)), output_(output),
          tallies_(files_.size(), ModelTally(choice_, setup())), series_(files_.size()),
          feed_(*choice_.info, setup(), [this](const LoudnessModel& heard, std::size_t frame) { keep(heard, frame); }) {
    }

    ModelSetup setup() const {
        ModelSetup setup{.sampleRateHz = 0, .tracks = {}, .listening = choice_.listening};
        for (const Measurement* file : files_) {
            setup.sampleRateHz = std::max(setup.sampleRateHz, file->info.sampleRateHz);
            setup.tracks.push_back(file->info.layout);
        }
        return setup;
    }

    void process(const AudioBlock& block) {
        feed_.process(block);
        tallies_.front().add(block); // Only a file that is heard alone has blocks to gate.
    }
    void finish() { feed_.finish(); }

    /// `log` is the file's K-weighted one.
    void report(std::size_t file, const LoudnessLog& log, const SoundingGate& sounding) {
        files_[file]->models[model_] = tallies_[file].reading(feed_.model().timing(), sounding);
        ModelSeries& series = series_[file];
        series.timing = feed_.model().timing();
        series.finish(log.instantaneous);
        output_.addSeries(files_[file]->label(), choice_, series);
        if (request_.keepsSeries) files_[file]->series[model_] = std::move(series);
    }

private:
    void keep(const LoudnessModel& heard, std::size_t frame) {
        // Among several models, those that have no pattern give none. One by itself is refused.
        const bool keepsPatterns =
            request_.keepsPatterns && (request_.models.size() == 1 || !heard.patternCams().empty());
        for (std::size_t i = 0; i < files_.size(); ++i) {
            tallies_[i].add(heard, i);
            if (request_.keepsSeries || output_.wantsSeries()) series_[i].frames.push_back(heard.loudness(i));
            if (keepsPatterns) series_[i].addPatterns(heard, i);
            if (output_.wantsPatterns()) output_.addPatterns(files_[i]->label(), heard, i, frame);
        }
    }

    const MeasureRequest& request_;
    const ModelChoice& choice_;
    std::size_t model_;
    std::vector<Measurement*> files_;
    SeriesFiles& output_;
    std::vector<ModelTally> tallies_;
    std::vector<ModelSeries> series_;
    ModelFeed feed_;
};

struct Measuring {
    const MeasureRequest& request;
    SeriesFiles& output;
    Progress& progress;
    bool masksTogether = false;

    /// Takes it through every meter that hears a file by itself, with the meters shared among the workers.
    LoudnessLog measureAlone(AudioReader& reader, Measurement& file, Workers& workers) const {
        file.info = reader.info();
        file.models.resize(request.models.size());
        if (request.keepsSeries) file.series.resize(request.models.size());
        ProgrammeMeter meter(file.info.sampleRateHz, file.info.layout);
        std::optional<DynamicsMeter> dynamics;
        if (request.dynamicsWindowSeconds)
            dynamics.emplace(file.info.sampleRateHz, file.info.channels(), *request.dynamicsWindowSeconds);
        std::deque<ModelRun> runs;
        for (std::size_t i = 0; i < request.models.size(); ++i)
            if (!masksTogether || !request.models[i].info->hearsOtherTracks)
                runs.emplace_back(request, i, std::vector{&file}, output);

        AudioBuffer audio(file.info.channels(), stepFrames);
        file.info.frames = 0;
        while (const std::size_t frames = reader.read(audio.channels(), stepFrames)) {
            workers.forEach(runs.size() + (dynamics ? 2 : 1), [&](std::size_t i) {
                if (i < runs.size()) return runs[i].process(audio.block(frames));
                i == runs.size() ? meter.process(audio.block(frames)) : dynamics->process(audio.block(frames));
            });
            file.info.frames += frames;
            progress.advance(frames);
        }
        file.info.exactLength = true;
        file.programme = meter.reading();
        file.warnings = reader.warnings();
        if (file.info.isAmbisonic() && !file.path.empty())
            file.warnings.push_back(
                fmt::format("{}: it is taken as ambisonics in the {} format, so its loudness is that of W",
                            file.label(), ambisonicsName(file.info.layout)));
        if (file.programme.samplePeakDbfs > highestLikelyPeakDbfs && !file.path.empty())
            file.warnings.push_back(
                fmt::format("{}: it peaks at {:+.0f} dBFS, so its samples may be on the wrong scale; "
                            "full scale is 1",
                            file.label(), *file.programme.samplePeakDbfs));
        if (dynamics) file.dynamics = dynamics->finish(meter);
        const SoundingGate sounding(meter.log().instantaneous, meter.log().shortTerm);
        for (ModelRun& run : runs) {
            run.finish();
            run.report(0, meter.log(), sounding);
        }
        return masksTogether ? meter.log() : LoudnessLog{};
    }

    /// The meters needed each file at its own rate, and this needs all at one.
    void measureTogether(std::size_t model, const std::vector<Measurement*>& files, std::span<const LoudnessLog> logs,
                         Caches& caches) const {
        ModelRun run(request, model, files, output);
        std::vector<std::unique_ptr<AudioReader>> readers;
        std::size_t channels = 0;
        for (const Measurement* file : files)
            channels +=
                readers.emplace_back(resampled(openSound(*file, caches), run.setup().sampleRateHz))->info().channels();
        AudioBuffer audio(channels, stepFrames);
        for (std::size_t longest = stepFrames; longest == stepFrames;) {
            longest = 0;
            auto room = audio.channels();
            for (const auto& reader : readers) {
                longest = std::max(longest, readPadded(*reader, room.first(reader->info().channels()), stepFrames));
                room = room.subspan(reader->info().channels());
            }
            run.process(audio.block(longest));
            progress.advance(longest * readers.size());
        }
        run.finish();
        for (std::size_t i = 0; i < files.size(); ++i)
            run.report(i, logs[i], {logs[i].instantaneous, logs[i].shortTerm});
    }
};

void blameFile(Measurement& file, const std::function<void()>& work) {
    try {
        if (file.error.empty()) work();
    } catch (const InputError& error) {
        file.error = error.what();
    }
}

void addSoundsOf(const std::filesystem::path& path, std::vector<Measurement>& files, JobContext& job) {
    Measurement whole{path};
    blameFile(whole, [&] {
        const auto sounds = soundsIn(path, StemFile::asMix, job);
        for (const FoundSound& sound : sounds) files.push_back({path, sound.stream, sound.info});
        if (sounds.size() > 1)
            job.warnings.emplace_back(
                fmt::format("{}: its {} audio streams are measured one by one", path.string(), sounds.size()));
    });
    if (!whole.error.empty()) files.push_back(whole);
}

std::vector<Measurement> filesToMeasure(const MeasureRequest& request, JobContext& job) {
    std::vector<Measurement> files;
    for (const auto& input : request.inputs) {
        Measurement whole{input};
        blameFile(whole, [&] {
            for (const FoundFile& found : audioAt(input, job)) addSoundsOf(found.path, files, job);
        });
        if (!whole.error.empty()) files.push_back(whole);
    }
    return files;
}

} // namespace

std::string Measurement::label() const {
    return stream == 0 ? path.string() : fmt::format("{} #{}", path.string(), stream);
}

Measurement measureSound(std::unique_ptr<AudioReader> reader, const ModelChoice& model) {
    Measurement result;
    const MeasureRequest request{.models = {model}};
    SeriesFiles none({}, {});
    Progress unseen({}, {}, 0);
    Workers alone(1);
    Measuring{request, none, unseen}.measureAlone(*reader, result, alone);
    return result;
}

std::vector<Measurement> measure(const MeasureRequest& request, JobContext& job) {
    const bool writesRows = !request.seriesFile.empty() || !request.patternFile.empty();
    if (writesRows && request.models.size() > 1) throw UsageError("--series and --pattern take one model");
    for (const ModelChoice& model : request.models) job.warnOfAll(model.caveats());
    auto files = filesToMeasure(request, job);
    std::size_t totalFrames = 0;
    std::vector<std::filesystem::path> paths;
    for (Measurement& file : files) {
        totalFrames += file.info.frames;
        paths.push_back(fileOnDisk(file.path));
    }
    OutputGuard guard(request.overwrite);
    guard.addInputs(paths);
    for (const auto& path : {request.seriesFile, request.patternFile, request.tableFile})
        guard.add(path, OutputKind::document);
    SeriesFiles output(request.seriesFile, request.patternFile);

    std::vector<std::size_t> masking;
    for (std::size_t i = 0; i < request.models.size() && files.size() > 1; ++i)
        if (request.models[i].info->hearsOtherTracks) masking.push_back(i);
    if (!masking.empty()) reserveOpenFiles(masking.size() * (files.size() + 2), job);
    Progress progress(job.listener, "Measuring", (1 + masking.size()) * totalFrames);
    const Measuring measuring{request, output, progress, !masking.empty()};

    // Files are shared among the workers, unless there are too few or their rows must come in order.
    Workers inOrder(1);
    const bool byFile = files.size() >= job.workers.size() && !writesRows;
    std::vector<LoudnessLog> logs(files.size());
    (byFile ? job.workers : inOrder).forEach(files.size(), [&](std::size_t i) {
        Workers alone(1);
        blameFile(files[i], [&] {
            logs[i] = measuring.measureAlone(*openSound(files[i], job.caches), files[i], byFile ? alone : job.workers);
        });
    });

    std::vector<Measurement*> good;
    std::vector<LoudnessLog> goodLogs;
    for (std::size_t i = 0; i < files.size(); ++i) {
        if (!files[i].error.empty()) continue;
        good.push_back(&files[i]);
        goodLogs.push_back(std::move(logs[i]));
    }
    if (good.empty()) return files;
    job.workers.forEach(masking.size(),
                        [&](std::size_t i) { measuring.measureTogether(masking[i], good, goodLogs, job.caches); });
    auto written = std::move(output).finish();
    if (!request.tableFile.empty()) written.push_back(request.writeTable(files));
    guard.commit(written);
    return files;
}

} // namespace poise
