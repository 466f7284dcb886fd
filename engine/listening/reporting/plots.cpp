#include "engine/listening/analysis/analysis_setup.h"
#include "engine/listening/reporting/interval_plot.h"
#include "engine/listening/reporting/outputs.h"

namespace poise::listening {
namespace {

/// More would hide the rest of a row.
constexpr std::size_t mostPlottedListeners = 100;

std::vector<IntervalPlot::Label> labelsOf(const Scale& scale) {
    std::vector<IntervalPlot::Label> labels;
    const auto count = static_cast<double>(scale.labels.size());
    for (const std::string& text : scale.labels) {
        const auto number = static_cast<double>(labels.size());
        labels.push_back(
            {scale.lowest + scale.range() * (scale.labelsPoints() ? number / (count - 1.0) : (number + 0.5) / count),
             text});
    }
    return labels;
}

} // namespace

std::string overallPlot(const Answers& answers, const RatingAnalysis& analysis) {
    if (!analysis.overall) return {};
    const Scale scale = scaleOf(answers);
    IntervalPlot plot{answers.method == Method::mos ? "Opinion score" : "Score",
                      "Mean",
                      scale.lowest,
                      scale.highest,
                      {},
                      labelsOf(scale)};
    if (answers.method == Method::bs1116) plot = {"Difference grade", "Mean", -scale.range(), 0.0, 0.0};
    for (const ConditionSummary* each : ranking(*analysis.overall)) {
        plot.rows.push_back({each->name, each->mean, each->interval()});
        if (each->scores.size() < 2) continue;
        plot.rows.back().box = {each->lowerQuartile, each->median, each->upperQuartile};
        if (analysis.overall->listeners <= mostPlottedListeners) plot.rows.back().points = each->scores;
    }
    return plot.svg();
}

std::string overallPlot(const Answers& answers, const PairAnalysis& analysis) {
    if (!analysis.overall) return {};
    IntervalPlot plot{answers.method == Method::abx ? "Right answers, %" : "Choices of the first of the pair, %",
                      "Share", 0.0, 100.0, 50.0};
    for (const PairSummary& pair : analysis.overall->pairs)
        if (pair.share && pair.interval)
            plot.rows.push_back({pair.a + " vs " + pair.b, 100.0 * *pair.share,
                                 statistics::Interval{100.0 * pair.interval->low, 100.0 * pair.interval->high}});
    return plot.svg();
}

std::string overallPlot(const Answers& /*answers*/, const MatchingAnalysis& analysis) {
    IntervalPlot plot{"Gain for equal loudness, dB", "Fit", 0.0, 0.0, 0.0};
    for (const SoundLevel& sound : analysis.sounds) {
        plot.rows.push_back({sound.name, sound.gainDb, sound.interval});
        plot.lowest = std::min(plot.lowest, sound.interval ? sound.interval->low : 0.0);
        plot.highest = std::max(plot.highest, sound.interval ? sound.interval->high : 0.0);
    }
    return plot.svg();
}

} // namespace poise::listening
