#include "app/cli/measure_report.h"
#include "app/cli/options.h"
#include "app/cli/table.h"
#include "app/cli/terminal_job.h"
#include "engine/io/archive.h"
#include "engine/io/text/csv_file.h"
#include "engine/io/text/spectrum_file.h"
#include "engine/measure/steady_sound.h"

namespace poise::cli {
namespace {

void measureSpectra(const MeasureFlags& options, Output output) {
    if (options.dynamics || !(options.series + options.pattern + options.table).empty())
        throw UsageError("a steady sound takes one model, and has no --series, --pattern, --dynamics or --csv");
    const ModelChoice choice = parseStationaryFlags(options.model);
    const ModelInfo& model = *choice.info;
    Warnings warnings;
    std::vector<SteadySound> sounds;
    sounds.reserve(options.files.size());
    for (const std::string& file : options.files)
        sounds.push_back(readSpectrumFile(file, options.bands ? PlainLines::bands : PlainLines::tones, warnings));
    const auto results = measureSteadySounds(sounds, choice, warnings);
    printWarnings(warnings);

    Figures figures{{"File", fmt::format("{} sone", stationaryFormName(model)), "phon"}};
    Json list = Json::array();
    for (std::size_t i = 0; i < results.size(); ++i) {
        const auto [sones, phons] = results[i];
        figures.rows.push_back({options.files[i], loudnessText(model, sones), levelText(phons)});
        list.push_back({{"path", options.files[i]}, {"model", steadyJson(results[i], model, options.model.name)}});
    }
    output == Output::json ? printJson({{"files", list}, {"warnings", withAdvice(warnings)}}) : printFigures(figures);
}

MeasureRequest requestOf(const MeasureFlags& options) {
    MeasureRequest request{.inputs = {options.files.begin(), options.files.end()},
                           .seriesFile = options.series,
                           .patternFile = options.pattern,
                           .tableFile = options.table,
                           .overwrite = options.overwrite};
    request.models = modelsToMeasureBy(options.model);
    if (options.dynamics || options.windowSeconds)
        request.dynamicsWindowSeconds = options.windowSeconds.value_or(MeasureRequest::usualWindowSeconds);
    checkTableName(options.table);
    return request;
}

void printMeasureJson(std::span<const Measurement> files, std::span<const ModelChoice> models,
                      const std::vector<std::string>& warnings) {
    Json json{{"files", Json::array()}, {"errors", Json::array()}, {"warnings", warnings}};
    for (const Measurement& file : files) {
        if (file.error.empty())
            json["files"].push_back(measurementJson(file, models));
        else
            json["errors"].push_back({{"path", file.path.string()}, {"error", file.error}});
    }
    printJson(json);
}

} // namespace

void runMeasure(const MeasureFlags& options, Output output) {
    if (options.spectrum || options.bands) return measureSpectra(options, output);
    MeasureRequest request = requestOf(options);
    request.writeTable = [&request](auto files) { return measurementTable(request.tableFile, files, request.models); };
    TerminalJob job(options.threads, readsOnce);
    const auto files = measure(request, job);

    std::vector<std::string> errors;
    for (const Measurement& file : files) {
        job.warnOfAll(file.warnings);
        if (!file.error.empty()) errors.push_back(file.error);
    }
    job.finish();
    if (errors.size() < files.size()) {
        output == Output::json ? printMeasureJson(files, request.models, withAdvice(job.warnings))
                               : printMeasurements(files, request.models);
    }
    if (files.size() == 1 && !errors.empty()) throw InputError(errors.front());
    std::ranges::for_each(errors, printNote);
    if (!errors.empty())
        throw InputError(fmt::format("{} of {} files could not be measured", errors.size(), files.size()));
}

} // namespace poise::cli
