#include "engine/results/measure_json.h"

namespace poise {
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

} // namespace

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

Json steadyJson(const SteadyLoudness& loudness, const ModelInfo& model, std::string_view nameGiven) {
    const std::string_view form = stationaryFormName(model);
    return {{"name", nameGiven == form ? form : model.name},
            {"form", form},
            {"unit", unitName(model.unit)},
            {"global", loudnessJson(model, loudness.sones)},
            {"global_phon", jsonLevel(loudness.phons)}};
}

Json matchJson(const MatchedFiles& result, const ModelInfo& model, const Warnings& warnings) {
    Json files = Json::array();
    for (std::size_t i = 0; i < result.inputs.size(); ++i) {
        const MatchedSound& sound = result.matched.sounds[i];
        files.push_back({{"path", result.inputs[i].string()},
                         {"output", result.outputs.empty() ? Json() : Json(result.outputs[i].string())},
                         {"gain_db", jsonLevel(sound.gainDb)},
                         {"integrated_lufs", jsonLevel(sound.after.programme.integratedLufs)},
                         {"true_peak_dbtp", jsonLevel(sound.after.programme.truePeakDbtp)},
                         {"loudness", loudnessJson(model, sound.after.models.front().global)}});
    }
    return {{"model", model.name},
            {"unit", unitName(model.unit)},
            {"lowered_lu", jsonLevel(result.matched.loweredLu)},
            {"files", files},
            {"warnings", withAdvice(warnings)}};
}

} // namespace poise
