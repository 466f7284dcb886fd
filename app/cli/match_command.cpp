#include "app/cli/measure_report.h"
#include "app/cli/options.h"
#include "app/cli/table.h"
#include "app/cli/terminal_job.h"
#include "engine/io/container.h"

namespace poise::cli {
namespace {

/// Empty if the value of --to is meant for a file.
std::optional<double> lufsIn(const std::string& goal) {
    std::error_code ignored;
    const bool seemsFile =
        std::filesystem::exists(goal, ignored) || hasAudioExtension(goal) || goal.find('/') != std::string::npos;
    if (goal.empty() || (seemsFile && !parseNumber(goal))) return std::nullopt;
    if (const auto lufs = parseQuantity(goal, {Unit::lufs, MatchRequest::meanLimitsLufs})) return lufs;
    throw UsageError(fmt::format("--to takes a file, or a number from -60 to 0 LUFS, and \"{}\" is neither", goal));
}

} // namespace

void runMatch(const MatchFlags& options, Output output) {
    MatchRequest request{{options.files.begin(), options.files.end()}, options.folder};
    request.overwrite = options.overwrite;
    applyModelOptions(parseModelFlags(options.model), request.model);
    request.meanLufs = lufsIn(options.goal);
    if (!request.meanLufs) request.likeFile = options.goal;

    TerminalJob job(options.threads);
    const auto result = matchFiles(request, job);
    job.finish();

    const ModelInfo& model = *request.model.info;
    if (output == Output::json) return printJson(matchJson(result, model, job.warnings));
    Figures figures{{"File", "Gain dB", "LUFS", "Peak dBTP", fmt::format("{} {}", model.name, unitName(model.unit))}};
    for (std::size_t i = 0; i < result.outputs.size(); ++i) {
        const MatchedSound& sound = result.matched.sounds[i];
        const ProgrammeReading& reading = sound.after.programme;
        figures.rows.push_back({result.outputs[i].string(), changeText(sound.gainDb), levelText(reading.integratedLufs),
                                levelText(reading.truePeakDbtp),
                                request.model.isKWeightedMean() && !request.model.chosenGating
                                    ? ""
                                    : loudnessText(model, sound.after.models.front().global)});
    }
    printFigures(figures);
}

} // namespace poise::cli
