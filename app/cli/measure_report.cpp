#include "app/cli/measure_report.h"

#include "app/cli/console.h"
#include "app/cli/table.h"
#include "engine/io/text/csv_file.h"

namespace poise::cli {
namespace {

/// The JSON on one level, where each model's values have its name before them.
Json flatRow(const Measurement& file, std::span<const ModelChoice> models) {
    Json row = measurementJson(file, models);
    const Json readings = row["models"];
    const Json dynamics = row.value("dynamics", Json());
    for (const char* key : {"model", "models", "dynamics"}) row.erase(key);
    for (const Json& reading : readings)
        for (const auto& entry : reading.items())
            if (!entry.value().is_string()) row[reading["name"].get<std::string>() + "_" + entry.key()] = entry.value();
    if (!file.dynamics) return row;
    row.update(dynamics);
    row.erase("ibr_windows_db");
    row["hints"] = fmt::format("{}", fmt::join(hintNames(file.dynamics->evenness), " "));
    return row;
}

void printDynamics(std::span<const Measurement> files) {
    Figures figures{
        {"File", "Crest dB", "PLR dB", "Complexity dB", "Centroid Hz", "IBR", "Low-mid", "Windowed", "Hint"}};
    for (const Measurement& file : files)
        if (const auto& each = file.dynamics)
            figures.rows.push_back({file.label(), levelText(each->crestDb()), levelText(each->peakToLoudnessDb),
                                    levelText(each->complexityDb), figureText(each->centroidHz, 0),
                                    figureText(each->interBand(3), 2), figureText(each->interBand(2), 2),
                                    figureText(each->meanWindowedInterBand(3), 2), wantsText(each->evenness)});
    if (figures.rows.empty()) return;
    fmt::print("\n");
    printFigures(figures);
}

} // namespace

std::string loudnessText(const ModelInfo& model, std::optional<double> value) {
    return model.unit == LoudnessUnit::sone ? figureText(value, value < 0.1 ? 4 : 2) : levelText(value);
}

void printMeasurements(std::span<const Measurement> files, std::span<const ModelChoice> models) {
    Figures figures{{"File", "LUFS", "Range LU", "Max M", "Max S", "Peak dBFS", "Peak dBTP"}};
    for (const ModelChoice& model : models)
        figures.headings.insert(figures.headings.end(),
                                {fmt::format("{} {}", model.info->name, unitName(model.info->unit)), "phon"});
    for (const Measurement& file : files) {
        if (!file.error.empty()) continue;
        const ProgrammeReading& reading = file.programme;
        auto& row = figures.rows.emplace_back();
        row = {file.label(),
               levelText(reading.integratedLufs),
               levelText(reading.rangeLu),
               levelText(reading.maxMomentaryLufs),
               levelText(reading.maxShortTermLufs),
               levelText(reading.samplePeakDbfs),
               levelText(reading.truePeakDbtp)};
        for (std::size_t i = 0; i < models.size(); ++i) {
            const ModelInfo& model = *models[i].info;
            const bool isLufsAgain =
                models[i].isKWeightedMean() && !models[i].chosenDescriptor && !models[i].chosenGating;
            row.push_back(isLufsAgain ? "" : loudnessText(model, file.models[i].global));
            row.push_back(model.phonsOf ? levelText(phonsOf(model, file.models[i].global)) : "");
        }
    }
    printFigures(figures);
    printDynamics(files);
}

PendingFile measurementTable(const std::filesystem::path& path, std::span<const Measurement> files,
                             std::span<const ModelChoice> models) {
    std::vector<Json> rows;
    std::vector<std::string> keys;
    for (const Measurement& file : files) {
        rows.push_back(file.error.empty() ? flatRow(file, models)
                                          : Json{{"path", file.path.string()}, {"error", file.error}});
        if (!keys.empty() || !file.error.empty()) continue;
        for (const auto& entry : rows.back().items()) keys.push_back(entry.key());
    }
    std::erase(keys, "file_stream");
    keys.emplace_back("error");
    if (std::ranges::any_of(files, [](const Measurement& file) { return file.stream != 0; }))
        keys.emplace_back("file_stream");

    CsvFile table(path);
    table.addRow(fmt::format("{}", fmt::join(keys, ",")));
    std::vector<std::string> cells(keys.size());
    for (const Json& row : rows) {
        std::ranges::transform(keys, cells.begin(), [&row](const std::string& key) {
            const Json value = row.value(key, Json());
            if (value.is_string()) return csvText(value.get<std::string>());
            return value.is_null() ? std::string() : value.dump();
        });
        table.addRow(fmt::format("{}", fmt::join(cells, ",")));
    }
    return std::move(table).finish();
}

} // namespace poise::cli
