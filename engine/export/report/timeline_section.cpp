#include "engine/export/report/html.h"
#include "engine/export/report/sections.h"
#include "engine/roles/group_looks.h"
#include "models/dsp/decibels.h"

#include <fmt/format.h>

namespace poise::html {
namespace {

constexpr std::size_t chartColumns = 240;
constexpr double chartRangeLu = 36.0;

/// The K-weighted power of these tracks in the mix, taken to add in power, in each column of the chart.
Eigen::ArrayXd powersOf(const MixedSong& song, std::span<const std::size_t> tracks) {
    const MixResult& result = song.result;
    const double columnSeconds = song.seconds() / chartColumns;
    const double windowSeconds = std::max(columnSeconds, std::clamp(song.seconds() / 40.0, 0.4, 3.0));
    const auto frameAt = [&song](double seconds) {
        return static_cast<std::size_t>(100.0 * std::clamp(seconds, 0.0, song.seconds()));
    };

    Eigen::ArrayXd powers = Eigen::ArrayXd::Zero(chartColumns);
    for (const std::size_t i : tracks) {
        const ChannelStrip& strip = song.mixer.strips[i];
        if (strip.muted) continue;
        const GainCurve* curve = result.automation.curveOf(i);
        std::vector<double> sums{0.0};
        for (const float power : result.song.tracks[i].framePowers) {
            const double seconds = static_cast<double>(sums.size()) / 100.0;
            const double gain = curve ? gainAt(*curve, seconds) : strip.amplitude();
            sums.push_back(sums.back() + power * gain * gain);
        }
        for (Eigen::Index column = 0; column < powers.size(); ++column) {
            const double middle = (static_cast<double>(column) + 0.5) * columnSeconds;
            const std::size_t first = frameAt(middle - windowSeconds / 2.0);
            const std::size_t end = std::max(frameAt(middle + windowSeconds / 2.0), first + 1);
            powers[column] += (sums[std::min(end, sums.size() - 1)] - sums[std::min(first, sums.size() - 1)]) /
                              static_cast<double>(end - first);
        }
    }
    return powers * dbToPower(result.master.gainDb);
}

std::string areaOf(const Eigen::ArrayXd& powers, double topLufs, std::string_view kind) {
    std::string points;
    for (Eigen::Index column = 0; column < powers.size(); ++column)
        points += fmt::format(" {},{:.1f}", column,
                              std::min(topLufs - powerToDb(std::max(powers[column], 1e-30)), chartRangeLu));
    return fmt::format(R"(<polygon class="{0}" points="0,{1}{2} {3},{1}"/>)", kind, chartRangeLu, points,
                       chartColumns - 1);
}

} // namespace

std::string timelineSection(const MixedSong& song) {
    std::map<Group, Eigen::ArrayXd> groups;
    Eigen::ArrayXd whole = Eigen::ArrayXd::Zero(chartColumns);
    for (const auto& [group, members] : song.mixer.groups()) whole += groups[group] = powersOf(song, members);
    const double topLufs = std::ceil(powerToDb(std::max(whole.maxCoeff(), 1e-7))) + 1.0;

    std::string axis = "<div class=\"axis\">";
    for (const double share : {0.0, 0.25, 0.5, 0.75, 1.0})
        axis += fmt::format("<span>{}</span>", clockTime(share * song.seconds()));
    std::string charts;
    for (const auto& [group, powers] : groups)
        charts += fmt::format("<figure style=\"--group:#{0:06x}\"><figcaption class=\"group\">{1}</figcaption>"
                              "<svg viewBox=\"0 0 {2} {3}\" preserveAspectRatio=\"none\" role=\"img\" "
                              "aria-label=\"{1}: loudness over time\">{4}{5}</svg></figure>\n",
                              lookOf(group).colour, lookOf(group).title, chartColumns - 1, chartRangeLu,
                              areaOf(whole, topLufs, "whole"), areaOf(powers, topLufs, "part"));
    return section(
        "timeline", "Loudness over time",
        fmt::format("Each group, in front of all the groups together in grey. Every chart runs from {} up to {} LUFS.",
                    signedNumber(topLufs - chartRangeLu), signedNumber(topLufs)),
        charts + axis + "</div>\n");
}

} // namespace poise::html
