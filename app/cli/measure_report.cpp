#include "app/cli/measure_report.h"

#include "app/cli/console.h"
#include "app/cli/table.h"
#include "engine/io/text/csv_file.h"

namespace poise::cli {
namespace {

Json readingJson(const ModelReading& reading, const ModelInfo& model) {
    Json json{{"name", model.name},
              {"unit", unitName(model.unit)},
              {"global", loudnessJson(model, reading.global)},
              {"global_phon", jsonLevel(phonsOf(model, reading.global))},
              {"max_short_term", loudnessJson(model, reading.maxShortTerm)},
              {"max_long_term", loudnessJson(model, reading.maxLongTerm)},
              {"mean_long_term", loudnessJson(model, reading.by(Descriptor::meanLongTerm))}};
    for (const Descriptor each : {Descriptor::percentile50, Descriptor::percentile75, Descriptor::percentile95})
        json[std::string(descriptorName(each))] = loudnessJson(model, reading.by(each));
    if (model.unit == LoudnessUnit::sone) json["n5"] = loudnessJson(model, reading.by(Descriptor::percentile95));
    if (model.steadyLoudness != nullptr) json["stationary"] = loudnessJson(model, reading.stationary);
    return json;
}

Json dynamicsJson(const Dynamics& dynamics) {
    const auto range = [&dynamics](std::size_t band) {
        return dynamics.bandRangesDb ? jsonLevel((*dynamics.bandRangesDb)[band]) : Json();
    };
    const auto shape = [&dynamics](double Evenness::*part) {
        return dynamics.evenness ? jsonLevel((*dynamics.evenness).*part) : Json();
    };
    Json windows = Json::array();
    for (const auto& ranges : dynamics.windowRangesDb)
        windows.push_back(ranges ? jsonLevel(interBandDb(*ranges)) : Json());
    return {{"crest_factor", jsonLevel(dynamics.crestFactor)},
            {"crest_factor_db", jsonLevel(dynamics.crestDb())},
            {"plr_db", jsonLevel(dynamics.peakToLoudnessDb)},
            {"dynamic_complexity_db", jsonLevel(dynamics.complexityDb)},
            {"spectral_centroid_hz", jsonLevel(dynamics.centroidHz)},
            {"low_range_db", range(0)},
            {"mid_range_db", range(1)},
            {"high_range_db", range(2)},
            {"ibr_db", jsonLevel(dynamics.interBand(3))},
            {"low_mid_ibr_db", jsonLevel(dynamics.interBand(2))},
            {"windowed_ibr_db", jsonLevel(dynamics.meanWindowedInterBand(3))},
            {"windowed_low_mid_ibr_db", jsonLevel(dynamics.meanWindowedInterBand(2))},
            {"outlier_share", shape(&Evenness::outlierShare)},
            {"skewness", shape(&Evenness::skewness)},
            {"spread_lu", shape(&Evenness::spreadLu)},
            {"hints", hintNames(dynamics.evenness)},
            {"ibr_windows_db", windows}};
}

/// The JSON on one level, where each model's values have its name before them.
Json flatRow(const Measurement& file, std::span<const ModelChoice> models) {
    Json row = measurementJson(file, models);
    const Json readings = row["models"];
    for (const char* key : {"model", "models", "dynamics"}) row.erase(key);
    for (const Json& reading : readings)
        for (const auto& entry : reading.items())
            if (!entry.value().is_string()) row[reading["name"].get<std::string>() + "_" + entry.key()] = entry.value();
    if (!file.dynamics) return row;
    row.update(dynamicsJson(*file.dynamics));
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

Json loudnessJson(const ModelInfo& model, std::optional<double> value) {
    return value && model.unit == LoudnessUnit::sone ? Json(std::round(*value * 1e7) / 1e7) : jsonLevel(value);
}

std::string loudnessText(const ModelInfo& model, std::optional<double> value) {
    return model.unit == LoudnessUnit::sone ? figureText(value, value < 0.1 ? 4 : 2) : levelText(value);
}

std::optional<double> phonsOf(const ModelInfo& model, std::optional<double> sones) {
    return model.phonsOf && sones > 0.0 ? std::optional(model.phonsOf(*sones)) : std::nullopt;
}

Json measurementJson(const Measurement& file, std::span<const ModelChoice> models) {
    Json readings = Json::array();
    for (std::size_t i = 0; i < models.size(); ++i) readings.push_back(readingJson(file.models[i], *models[i].info));
    Json json{{"path", file.path.string()},
              {"sample_rate", file.info.sampleRateHz},
              {"channels", file.info.channels()},
              {"frames", file.info.frames},
              {"sample_peak_dbfs", jsonLevel(file.programme.samplePeakDbfs)},
              {"true_peak_dbtp", jsonLevel(file.programme.truePeakDbtp)},
              {"integrated_lufs", jsonLevel(file.programme.integratedLufs)},
              {"max_momentary_lufs", jsonLevel(file.programme.maxMomentaryLufs)},
              {"max_short_term_lufs", jsonLevel(file.programme.maxShortTermLufs)},
              {"lra_lu", jsonLevel(file.programme.rangeLu)},
              {"model", readings.front()},
              {"models", readings}};
    if (file.stream != 0) json["file_stream"] = file.stream;
    if (file.dynamics) json["dynamics"] = dynamicsJson(*file.dynamics);
    return json;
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
