#include "app/cli/measure_report.h"
#include "app/cli/options.h"
#include "app/cli/table.h"
#include "app/cli/terminal_job.h"
#include "engine/io/container.h"
#include "engine/io/text/json_document.h"
#include "engine/listening/match_files.h"

namespace poise::cli {
namespace {

/// Empty if the value of --to is meant for a file.
std::optional<double> lufsIn(const std::string& goal) {
    std::error_code ignored;
    const bool seemsFile =
        std::filesystem::exists(goal, ignored) || hasAudioExtension(goal) || goal.find('/') != std::string::npos;
    if (goal.empty() || (seemsFile && !parseNumber(goal))) return std::nullopt;
    if (const auto lufs = parseQuantity(goal, {Unit::lufs, {-60.0, 0.0}})) return lufs;
    throw UsageError(fmt::format("--to takes a file, or a number from -60 to 0 LUFS, and \"{}\" is neither", goal));
}

} // namespace

void runMatch(const MatchFlags& options, Output output) {
    listening::MatchRequest request{{options.files.begin(), options.files.end()}, options.folder};
    request.overwrite = options.overwrite;
    applyModelOptions(parseModelFlags(options.model), request.model);
    request.meanLufs = lufsIn(options.goal);
    if (!request.meanLufs) request.likeFile = options.goal;

    TerminalJob job(options.threads);
    const auto result = listening::matchFiles(request, job);
    job.finish();

    const ModelInfo& model = *request.model.info;
    Figures figures{{"File", "Gain dB", "LUFS", "Peak dBTP", fmt::format("{} {}", model.name, unitName(model.unit))}};
    Json files = Json::array();
    for (std::size_t i = 0; i < result.outputs.size(); ++i) {
        const listening::MatchedSound& sound = result.matched.sounds[i];
        const ProgrammeReading& reading = sound.after.programme;
        figures.rows.push_back({result.outputs[i].string(), changeText(sound.gainDb), levelText(reading.integratedLufs),
                                levelText(reading.truePeakDbtp),
                                request.model.isKWeightedMean() && !request.model.chosenGating
                                    ? ""
                                    : loudnessText(model, sound.after.models.front().global)});
        files.push_back({{"path", result.inputs[i].string()},
                         {"output", result.outputs[i].string()},
                         {"gain_db", jsonLevel(sound.gainDb)},
                         {"integrated_lufs", jsonLevel(reading.integratedLufs)},
                         {"true_peak_dbtp", jsonLevel(reading.truePeakDbtp)},
                         {"loudness", loudnessJson(model, sound.after.models.front().global)}});
    }
    if (output == Output::table) return printFigures(figures);
    printJson({{"model", model.name},
               {"unit", unitName(model.unit)},
               {"lowered_lu", jsonLevel(result.matched.loweredLu)},
               {"files", files},
               {"warnings", withAdvice(job.warnings)}});
}

} // namespace poise::cli
