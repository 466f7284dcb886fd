#include "engine/analysis/drum_bleed.h"

#include <algorithm>
#include <numeric>
#include <vector>

namespace poise {
namespace {

constexpr std::size_t attackFrames = 3;
constexpr std::size_t hitFrames = 10;

double energy(std::span<const float> powers, std::size_t frame, std::size_t length) {
    const auto window = powers.subspan(frame, length);
    return std::accumulate(window.begin(), window.end(), 0.0);
}

bool jumpsAt(std::span<const float> powers, std::size_t frame, double factor) {
    return energy(powers, frame, attackFrames) > factor * energy(powers, frame - attackFrames, attackFrames);
}

double percentile(std::vector<double> values, double fraction) {
    const auto at = values.begin() + static_cast<std::ptrdiff_t>(fraction * static_cast<double>(values.size() - 1));
    std::ranges::nth_element(values, at);
    return *at;
}

/// The frames at which the drum is struck firmly. Its weaker onsets may be ghost notes, or bleed from other drums.
std::vector<std::size_t> findHits(std::span<const float> drum) {
    std::vector<std::size_t> hits;
    std::vector<double> strengths;
    for (std::size_t frame = attackFrames; frame + hitFrames <= drum.size(); ++frame) {
        if (!jumpsAt(drum, frame, 4.0) || drum[frame] <= 2.0F * drum[frame - 1]) continue;
        hits.push_back(frame);
        strengths.push_back(energy(drum, frame, hitFrames));
        frame += hitFrames - 1;
    }
    if (hits.empty()) return hits;
    const double firm = percentile(strengths, 0.95) / 4.0;
    std::erase_if(hits, [&](std::size_t frame) { return energy(drum, frame, hitFrames) < firm; });
    return hits;
}

} // namespace

std::optional<double> drumBleedRatio(std::span<const float> drum, std::span<const float> microphone) {
    const auto hits = findHits(drum.first(std::min(drum.size(), microphone.size())));
    const auto followed =
        std::ranges::count_if(hits, [&](std::size_t frame) { return jumpsAt(microphone, frame, 2.0); });
    constexpr std::ptrdiff_t fewestToTell = 3;
    if (followed < fewestToTell || 2 * followed < std::ssize(hits)) return std::nullopt;

    std::vector<double> ratios(hits.size());
    std::ranges::transform(hits, ratios.begin(), [&](std::size_t frame) {
        return energy(microphone, frame, hitFrames) / energy(drum, frame, hitFrames);
    });
    return percentile(ratios, 0.5);
}

} // namespace poise
