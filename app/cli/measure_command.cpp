#include "app/cli/console.h"
#include "app/cli/options.h"
#include "app/cli/table.h"
#include "engine/io/spectrum_file.h"
#include "engine/offline/measure.h"
#include "engine/session/document.h"

#include "engine/support/errors.h"

#include <fmt/format.h>

namespace poise::cli {
namespace {

std::optional<double> phonsOf(const ModelInfo& model, std::optional<double> sones) {
    return model.phonsOf && sones > 0.0 ? std::optional(model.phonsOf(*sones)) : std::nullopt;
}

std::string sonesText(std::optional<double> sones) {
    return sones ? fmt::format("{:.{}f}", *sones, *sones < 0.1 ? 4 : 2) : "-";
}

/// Sones keep more places than decibels: the threshold of hearing is at 0.003.
Json valueJson(const ModelInfo& model, std::optional<double> value) {
    return value && model.unit == LoudnessUnit::sone ? Json(std::round(*value * 1e7) / 1e7) : jsonLevel(value);
}

Json toJson(const Measurement& file, const ModelInfo& model) {
    return {{"path", file.path.string()},
            {"sample_rate", file.info.sampleRateHz},
            {"channels", file.info.channels()},
            {"frames", file.info.frames},
            {"sample_peak_dbfs", jsonLevel(file.programme.samplePeakDbfs)},
            {"true_peak_dbtp", jsonLevel(file.programme.truePeakDbtp)},
            {"integrated_lufs", jsonLevel(file.programme.integratedLufs)},
            {"max_momentary_lufs", jsonLevel(file.programme.maxMomentaryLufs)},
            {"max_short_term_lufs", jsonLevel(file.programme.maxShortTermLufs)},
            {"lra_lu", jsonLevel(file.programme.rangeLu)},
            {"model",
             {{"name", model.name},
              {"unit", unitName(model.unit)},
              {"global", valueJson(model, file.model.global)},
              {"global_phon", jsonLevel(phonsOf(model, file.model.global))},
              {"max_short_term", valueJson(model, file.model.maxShortTerm)},
              {"max_long_term", valueJson(model, file.model.maxLongTerm)},
              {"mean_long_term", valueJson(model, file.model.meanLongTerm)}}}};
}

void printTable(std::span<const Measurement> files, const ModelChoice& choice) {
    const ModelInfo& model = *choice.info;
    const bool isLufsAgain = model.name == "ebu" && choice.usesBlocks();
    const auto valueText = model.unit == LoudnessUnit::sone ? sonesText : levelText;
    using enum Table::Align;
    Table table({{"File"},
                 {"LUFS", right},
                 {"Range LU", right},
                 {"Max M", right},
                 {"Max S", right},
                 {"Peak dBFS", right},
                 {"Peak dBTP", right},
                 {fmt::format("{} {}", model.name, unitName(model.unit)), right},
                 {"phon", right}});
    for (const Measurement& file : files) {
        const ProgrammeReading& reading = file.programme;
        table.addRow({file.path.string(), levelText(reading.integratedLufs), levelText(reading.rangeLu),
                      levelText(reading.maxMomentaryLufs), levelText(reading.maxShortTermLufs),
                      levelText(reading.samplePeakDbfs), levelText(reading.truePeakDbtp),
                      isLufsAgain ? "" : valueText(file.model.global),
                      model.phonsOf ? levelText(phonsOf(model, file.model.global)) : ""});
    }
    table.print();
}

void measureSpectra(const MeasureRequest& request, Output output) {
    const ModelInfo& model = *request.model.info;
    if (!model.stationary)
        throw UsageError(fmt::format("{} has no form for steady sounds; try --model gm", model.name));
    if (!request.seriesFile.empty() || !request.patternFile.empty())
        throw UsageError("a steady sound has no --series or --pattern");
    std::vector<LineSpectrum> sounds(request.files.size());
    std::ranges::transform(request.files, sounds.begin(), readSpectrumFile);
    const auto sones = model.stationary(sounds, request.model.listening.field);

    Table table({{"File"}, {fmt::format("{} sone", model.name), Table::Align::right}, {"phon", Table::Align::right}});
    Json list = Json::array();
    for (std::size_t i = 0; i < sones.size(); ++i) {
        const auto phons = phonsOf(model, sones[i]);
        table.addRow({request.files[i].string(), sonesText(sones[i]), levelText(phons)});
        list.push_back({{"path", request.files[i].string()},
                        {"model",
                         {{"name", model.name},
                          {"unit", unitName(model.unit)},
                          {"global", valueJson(model, sones[i])},
                          {"global_phon", jsonLevel(phons)}}}});
    }
    output == Output::json ? printJson({{"files", list}}) : table.print();
}

} // namespace

void runMeasure(const MeasureOptions& options, Output output) {
    MeasureRequest request{.files = {options.files.begin(), options.files.end()},
                           .seriesFile = options.series,
                           .patternFile = options.pattern};
    if (options.spectrum) request.model.setModel("gm");
    applyModelOptions(options.model, request.model);
    if (options.spectrum) return measureSpectra(request, output);

    Workers workers(options.threads);
    const auto files = measure(request, workers, ProgressBar().listener());

    std::vector<std::string> warnings;
    for (const Measurement& file : files) warnings.insert(warnings.end(), file.warnings.begin(), file.warnings.end());
    printWarnings(warnings);
    if (output == Output::table) return printTable(files, request.model);

    Json list = Json::array();
    for (const Measurement& file : files) list.push_back(toJson(file, *request.model.info));
    printJson({{"files", list}, {"warnings", warnings}});
}

} // namespace poise::cli
