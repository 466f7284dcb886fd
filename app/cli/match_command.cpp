#include "app/cli/measure_report.h"
#include "app/cli/options.h"
#include "app/cli/table.h"
#include "app/cli/terminal_job.h"
#include "engine/io/text/json_document.h"
#include "engine/listening/match_files.h"

namespace poise::cli {

void runMatch(const MatchFlags& options, Output output) {
    listening::MatchRequest request{{options.files.begin(), options.files.end()}, options.folder};
    request.overwrite = options.overwrite;
    applyModelOptions(parseModelFlags(options.model), request.model);
    if (const auto lufs = parseNumber(options.goal))
        request.meanLufs = within(*lufs, {-60.0, 0.0}, "--to");
    else
        request.likeFile = options.goal;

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
