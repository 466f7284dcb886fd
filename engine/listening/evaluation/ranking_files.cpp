#include "engine/listening/evaluation/ranking_files.h"

#include "engine/export/report/chart.h"
#include "engine/export/report/html.h"
#include "engine/io/text/csv_file.h"

namespace poise::listening {
namespace {

std::string errorChart(std::span<const RankedModel> best) {
    std::vector<std::string> names;
    html::Chart::Axis scale{"RMS error, dB", 0.0, 0.5};
    for (const RankedModel& each : best) {
        names.emplace_back(each.model->name);
        scale.highest = std::max(scale.highest, each.scores.front().interval->high);
    }
    html::Chart chart(names, scale);
    double x = 0.0;
    for (const RankedModel& each : best) {
        const Score& rmse = each.scores.front();
        chart.estimate(x, *rmse.value, rmse.interval->low, rmse.interval->high);
        x += 1.0;
    }
    return chart.svg("Each model's error, with its interval");
}

std::string agreementChart(std::span<const MatchedLevel> sounds, const RankedModel& model) {
    double widestDb = 1.0;
    for (std::size_t i = 0; i < sounds.size(); ++i)
        widestDb = std::max({widestDb, std::abs(sounds[i].gainDb), std::abs(model.gainsDb[i])});
    html::Chart chart({"Listeners' gain, dB", -widestDb, widestDb}, {"Model's gain, dB", -widestDb, widestDb});
    chart.line(-widestDb, -widestDb, widestDb, widestDb, "stem");
    for (std::size_t i = 0; i < sounds.size(); ++i)
        chart.dot(sounds[i].gainDb, model.gainsDb[i], "point", sounds[i].name);
    return chart.svg("The gains of " + model.name() + " against the listeners'");
}

} // namespace

PendingFile rankingTable(const std::filesystem::path& path, std::span<const RankedModel> ranking) {
    CsvFile table(path);
    std::string heading = "model,global";
    for (const std::string_view name : metricNames) heading += fmt::format(",{0},{0}_low,{0}_high", name);
    table.addRow(heading);
    for (const RankedModel& each : ranking) {
        std::string row = fmt::format("{},{}", each.model->name, descriptorName(each.descriptor));
        for (const Score& score : each.scores)
            row += score.value
                       ? fmt::format(",{:.4f},{:.4f},{:.4f}", *score.value, score.interval->low, score.interval->high)
                       : ",,,";
        table.addRow(row);
    }
    return std::move(table).finish();
}

std::string rankingPage(const std::string& title, std::span<const MatchedLevel> sounds,
                        std::span<const RankedModel> ranking) {
    constexpr std::size_t mostPlotted = 3;
    const auto best = bestOfEach(ranking);
    std::string body =
        html::header("Loudness models against listeners", title,
                     {{"Sounds", std::to_string(sounds.size())}, {"Models", std::to_string(best.size())}});
    body += html::section("ranking", "Ranking",
                          "Each model by the descriptor that does best on these sounds, which flatters it a little. "
                          "Where intervals overlap, other sounds could change the order.",
                          errorChart(best) + html::dataTable(rankingFigures(best)));
    for (const RankedModel& each : std::span(best).first(std::min(best.size(), mostPlotted)))
        body += html::section(each.model->name, each.name(),
                              "A dot is a sound. Above the line, the model hears it as quieter than the listeners did.",
                              agreementChart(sounds, each));
    body += html::section("all", "Every descriptor", "In the same order.", html::dataTable(rankingFigures(ranking)));
    return html::page(
        title + " – loudness models", body,
        "the metrics of Skovenborg and Nielsen (2004) and Ward (2017), with 95% intervals from resampling the sounds.");
}

} // namespace poise::listening
