#include "app/cli/options.h"
#include "app/cli/table.h"
#include "app/cli/terminal_job.h"
#include "engine/export/report/html.h"
#include "engine/io/archive.h"
#include "engine/io/text/csv_file.h"
#include "engine/io/text/json_document.h"
#include "engine/io/text/text_file.h"
#include "engine/listening/evaluation/ranking_files.h"

namespace poise::cli {
namespace {

std::vector<Descriptor> descriptorsToRank(const std::string& chosen) {
    std::vector<Descriptor> descriptors;
    if (!chosen.empty()) return {parseDescriptor(chosen)};
    for (std::size_t i = 0; i < descriptorCount; ++i) descriptors.push_back(static_cast<Descriptor>(i));
    return descriptors;
}

Json rankingJson(std::span<const listening::MatchedLevel> sounds, std::span<const listening::RankedModel> ranking) {
    Json json;
    for (const auto& sound : sounds)
        json["sounds"].push_back({{"name", sound.name}, {"path", sound.file.string()}, {"gain_db", sound.gainDb}});
    for (const auto& each : ranking) {
        Json entry{{"model", each.model->name}, {"global", descriptorName(each.descriptor)}};
        Json intervals;
        for (std::size_t i = 0; i < each.scores.size(); ++i) {
            const std::string name(listening::metricNames[i]);
            entry[name] = jsonNumber(each.scores[i].value);
            intervals[name] = jsonInterval(each.scores[i].interval);
        }
        entry.update({{"intervals", intervals}, {"gains_db", each.gainsDb}});
        json["ranking"].push_back(entry);
    }
    return json;
}

} // namespace

void runEvaluate(const EvaluateFlags& options, Output output) {
    html::checkPageName(options.report);
    checkTableName(options.table);
    ModelFlags modelOptions = options.model;
    const auto descriptors = descriptorsToRank(std::exchange(modelOptions.global, ""));
    const auto models = parseModelList(modelOptions, "all");

    TerminalJob job(options.threads, readsOnce);
    const auto sounds = listening::readLevels(options.data, job);
    std::vector<std::filesystem::path> inputs{options.data};
    for (const auto& sound : sounds) inputs.push_back(fileOnDisk(sound.file));
    OutputGuard guard(options.overwrite);
    guard.addInputs(inputs);
    for (const std::string& path : {options.report, options.table}) guard.add(path, OutputKind::document);

    const auto predictions = predictGains(sounds, models, descriptors, job);
    job.finish();
    if (predictions.empty())
        throw InputError(options.data, "none of these models and descriptors can measure every sound");
    const auto ranking = rankModels(sounds, predictions, job.workers);

    std::vector<PendingFile> files;
    if (!options.table.empty()) files.push_back(listening::rankingTable(options.table, ranking));
    if (!options.report.empty())
        files.push_back(textFile(options.report, rankingPage(inputs.front().stem().string(), sounds, ranking)));
    guard.commit(files);

    if (output == Output::json) {
        Json json = rankingJson(sounds, ranking);
        json["warnings"] = withAdvice(job.warnings);
        return printJson(json);
    }
    printFigures(rankingFigures(models.size() > 1 ? bestOfEach(ranking) : ranking));
    if (models.size() > 1)
        fmt::print("\nEach model is shown by its best descriptor; --json, --csv and --report have them all.\n");
}

} // namespace poise::cli
