#include "engine/analysis/evenness.h"

#include "engine/analysis/features.h"
#include "engine/support/statistics.h"
#include "models/dsp/decibels.h"
#include "models/dsp/frame_clock.h"

#include <fmt/format.h>

namespace poise {

std::optional<Evenness> findEvenness(std::span<const float> framePowers, std::span<const float> blockPowers) {
    constexpr std::size_t fewestBlocks = 50;
    const SoundingGate gate(framePowers, blockPowers);
    std::vector<double> levels;
    for (std::size_t block = 0; block < blockPowers.size(); ++block)
        if (blockPowers[block] > 0.0F &&
            gate.isOpen({FrameClock::framesPerSecond}, (block + hopsPerBlock / 2) * framesPerHop))
            levels.push_back(powerToDb(blockPowers[block]));
    if (levels.size() < fewestBlocks) return std::nullopt;
    // Hits and their decays also spread the levels, and no fader follows those.
    constexpr std::size_t phraseBlocks = 30;
    std::vector<double> phrases;
    for (std::size_t first = 0; first + phraseBlocks <= levels.size(); first += phraseBlocks / 3)
        phrases.push_back(statistics::quantile(std::span(levels).subspan(first, phraseBlocks), 0.9));
    std::ranges::sort(levels);
    const auto louder = std::span(levels).subspan(levels.size() / 2);

    const auto count = static_cast<double>(louder.size());
    const double upperQuartile = statistics::quantile(louder, 0.75);
    const double fence = upperQuartile + std::max(1.5 * (upperQuartile - statistics::quantile(louder, 0.25)), 3.0);
    const double mean = statistics::mean(louder);
    double squares = 0.0;
    double cubes = 0.0;
    for (const double level : louder) {
        squares += (level - mean) * (level - mean) / count;
        cubes += (level - mean) * (level - mean) * (level - mean) / count;
    }
    return Evenness{.outlierShare = static_cast<double>(louder.end() - std::ranges::upper_bound(louder, fence)) / count,
                    .highestLu = louder.back() - upperQuartile,
                    .skewness = squares > 1e-6 ? cubes / std::pow(squares, 1.5) : 0.0,
                    .spreadLu = statistics::quantile(phrases, 0.9) - statistics::quantile(phrases, 0.1)};
}

std::vector<Hint> hintsFrom(const std::optional<Evenness>& evenness) {
    std::vector<Hint> found;
    if (!evenness) return found;
    if (evenness->outlierShare >= 0.005) found.push_back(Hint::compression);
    // The upper half of even the steadiest sound is skewed, so that counts only with a spread that can be heard.
    if (evenness->spreadLu >= (evenness->skewness >= 0.5 ? 5.0 : 8.0)) found.push_back(Hint::riding);
    return found;
}

std::vector<std::string_view> hintNames(const std::optional<Evenness>& evenness) {
    std::vector<std::string_view> names;
    for (const Hint hint : hintsFrom(evenness)) names.push_back(hints.nameOf(hint));
    return names;
}

std::string wantsText(const std::optional<Evenness>& evenness) {
    const auto names = hintNames(evenness);
    return names.empty() ? "" : fmt::format("wants {}", fmt::join(names, ", "));
}

std::string reasonFor(Hint hint, const Evenness& evenness) {
    if (hint == Hint::compression)
        return fmt::format("moments leap up to {:.0f} LU above its loud parts", evenness.highestLu);
    return fmt::format("its phrases differ by {:.0f} LU", evenness.spreadLu);
}

} // namespace poise
