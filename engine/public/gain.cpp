#include "engine/io/reader_adapters.h"
#include "engine/public/conversions.h"
#include "engine/results/delimit_json.h"
#include "engine/results/measure_json.h"

#include <poise/gain.h>

namespace poise {

MatchedAudio matchLoudness(const std::vector<PathOrAudio>& inputs, const MatchSettings& settings) {
    return withPublicErrors([&] {
        if (settings.like && settings.meanLufs) throw UsageError("--to takes a sound or a loudness, and not both");
        CancellableJob job(settings.threads, settings.onProgress);
        MatchRequest request{pathsOf(inputs, job.caches), {}};
        applyModelOptions(parseModelFlags(modelFlagsOf(settings.model, settings.listening, settings.gating)),
                          request.model);
        if (settings.meanLufs) request.meanLufs = within(*settings.meanLufs, MatchRequest::meanLimitsLufs, "--to");
        if (settings.like) request.likeFile = pathOf(*settings.like, job.caches);

        const MatchedFiles files = matchFiles(request, job);
        MatchedAudio matched{.warnings = withAdvice(job.warnings),
                             .json = jsonLine(matchJson(files, *request.model.info, job.warnings))};
        for (std::size_t i = 0; i < files.sounds.size(); ++i) {
            const double gainDb = matched.gainsDb.emplace_back(files.matched.sounds[i].gainDb);
            matched.sounds.push_back(audioOf(*amplified(files.sounds[i].open(), gainDb), job.listener));
        }
        return matched;
    });
}

DelimitedAudio delimitSound(const PathOrAudio& input, const DelimitSettings& settings) {
    return withPublicErrors([&] {
        CancellableJob job(settings.threads, settings.onProgress);
        restore::DelimitRequest request{.input = pathOf(input, job.caches),
                                        .output = {},
                                        .weights = settings.weights,
                                        .share = within(settings.share, {0.0, 1.0}, "--mix"),
                                        .samples = PcmFormat::float32};
        if (settings.loudnessLufs)
            request.loudnessLufs = within(*settings.loudnessLufs, {Session::lowestLoudnessLufs, 0.0}, "--loudness");
        for (const NamedAudio& stem : settings.stems) request.stems.push_back(pathOf(stem, job.caches));

        const restore::Restoration restoration(request, job);
        const auto restored = [&](const std::filesystem::path& sound) {
            const auto reader = restoration.open(sound);
            InterleavedAudio audio = audioOf(*reader, job.listener);
            job.warnOfAll(reader->warnings());
            return audio;
        };
        DelimitedAudio delimited{restored(request.input)};
        std::ranges::transform(request.stems, std::back_inserter(delimited.stems), restored);
        delimited.warnings = withAdvice(job.warnings);
        delimited.json = jsonLine(delimitJson(request, restoration.result(), job.warnings));
        return delimited;
    });
}

} // namespace poise
