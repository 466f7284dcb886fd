#include "models/bark/bark_design.h"

#include "models/dsp/decibels.h"

namespace poise {

std::vector<float> powersOfLines(const BarkDesign& design, const SteadySound& sound) {
    constexpr int rateHz = 48000;
    const LineSpectrum lines = linesAt(Ear::left, sound);
    std::vector<float> powers;
    for (const BandFilter& filter : design.filters(rateHz)) {
        double sum = 0.0;
        for (const Line& line : lines) sum += line.power * powerGainOf(filter.stages, std::min(line.hz / rateHz, 0.5));
        powers.push_back(static_cast<float>(sum));
    }
    return powers;
}

double splPowerOfFullScale(const Listening& listening) noexcept {
    return 2.0 * dbToPower(listening.fullScaleSineDbSpl);
}

double spreadLoudness(const BarkDesign& design, const CoreLoudness& core, std::span<float> pattern) noexcept {
    double sones = 0.0;
    double bark = 0.0;
    double height = 0.0;
    std::size_t point = 0;
    const auto drawTo = [&](double toBark, double toHeight) {
        sones += (toBark - bark) * (height + toHeight) / 2.0;
        for (; point < pattern.size() && 0.1 * static_cast<double>(point + 1) <= toBark + 1e-4; ++point) {
            const double along = (0.1 * static_cast<double>(point + 1) - bark) / (toBark - bark);
            pattern[point] = static_cast<float>(std::lerp(height, toHeight, std::min(along, 1.0)));
        }
        bark = toBark;
        height = toHeight;
    };
    for (std::size_t band = 0; band < design.topsBark.size(); ++band) {
        const double top = design.topsBark[band];
        for (const auto* range = design.slopeRanges.data(); height > core[band] && bark < top;) {
            while (range->floor >= height) ++range; // The last floor is 0.
            const double slope = range->slopes[std::min(band, range->slopes.size()) - 1];
            const double floor = std::max<double>(range->floor, core[band]);
            const double end = bark + (height - floor) / slope;
            end < top ? drawTo(end, floor) : drawTo(top, height - slope * (top - bark));
        }
        if (bark < top) drawTo(top, height = core[band]);
    }
    return sones;
}

double zwickerPhons(double sones) {
    return sones >= 1.0 ? 40.0 + 10.0 * std::log2(sones) : std::max(3.0, 40.0 * std::pow(sones + 0.0005, 0.35));
}

} // namespace poise
