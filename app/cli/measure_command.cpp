#include "app/cli/commands.h"
#include "app/cli/console.h"
#include "app/cli/table.h"
#include "engine/offline/measure.h"
#include "engine/session/document.h"
#include "engine/session/suggestions.h"
#include "engine/support/errors.h"
#include "models/registry.h"

#include <fmt/format.h>

namespace poise::cli {
namespace {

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
              {"global", jsonLevel(file.model.global)},
              {"max_short_term", jsonLevel(file.model.maxShortTerm)},
              {"max_long_term", jsonLevel(file.model.maxLongTerm)}}}};
}

void printTable(std::span<const Measurement> files, const ModelInfo& model) {
    using enum Table::Align;
    Table table({{"File"},
                 {"LUFS", right},
                 {"Range LU", right},
                 {"Max M", right},
                 {"Max S", right},
                 {"Peak dBFS", right},
                 {"Peak dBTP", right},
                 {fmt::format("{} {}", model.name, unitName(model.unit)), right}});
    for (const Measurement& file : files) {
        const ProgrammeReading& reading = file.programme;
        table.addRow({file.path.string(), levelText(reading.integratedLufs), levelText(reading.rangeLu),
                      levelText(reading.maxMomentaryLufs), levelText(reading.maxShortTermLufs),
                      levelText(reading.samplePeakDbfs), levelText(reading.truePeakDbtp),
                      model.name == "ebu" ? "" : levelText(file.model.global)});
    }
    table.print();
}

} // namespace

void runMeasure(const MeasureOptions& options, Output output) {
    const ModelInfo* model = findModel(options.model);
    if (!model) throw UsageError(unknownModel(options.model));

    const std::vector<std::filesystem::path> paths(options.files.begin(), options.files.end());
    Workers workers(options.threads);
    const auto files = measure(paths, *model, workers, ProgressBar().listener());

    std::vector<std::string> warnings;
    for (const Measurement& file : files) warnings.insert(warnings.end(), file.warnings.begin(), file.warnings.end());
    printWarnings(warnings);
    if (output == Output::table) return printTable(files, *model);

    Json list = Json::array();
    for (const Measurement& file : files) list.push_back(toJson(file, *model));
    printJson({{"files", list}, {"warnings", warnings}});
}

} // namespace poise::cli
