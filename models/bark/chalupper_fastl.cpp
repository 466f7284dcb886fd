#include "models/bark/bark_design.h"
#include "models/dsp/decibels.h"

#include <numeric>

// The constants are those of PsySound3 (Cabrera, commit f4f95d2).
namespace poise {
namespace {

struct FastlBand {
    double hz, widthHz, earLossDb, thresholdDb, thresholdFactor;
};

// clang-format off
constexpr std::array<FastlBand, 24> fastlBands{{
    {50, 100, 0, 42, 0.650061},
    {150, 100, 0, 18.5, 0.631173},
    {250, 100, 0, 11.5, 0.612501},
    {350, 100, 0, 8.3, 0.594043},
    {450, 110, 0, 6.7, 0.575796},
    {570, 120, 0, 5.5, 0.557758},
    {700, 140, 0, 4.8, 0.539927},
    {840, 150, 0, 4.3, 0.522299},
    {1000, 160, 0, 3, 0.504874},
    {1170, 190, 0, 3, 0.487647},
    {1370, 210, -0.2, 3, 0.470618},
    {1600, 240, -0.5, 3, 0.453784},
    {1850, 280, -1.2, 3, 0.437143},
    {2150, 320, -2.1, 3, 0.420692},
    {2500, 380, -3.2, 3, 0.40443},
    {2900, 450, -4.6, 3, 0.388353},
    {3400, 550, -5.5, 3, 0.372461},
    {4000, 700, -5.6, 3, 0.356751},
    {4800, 900, -4.3, 3, 0.34122},
    {5800, 1100, -2.5, 3, 0.325867},
    {7000, 1300, -0.1, 3, 0.31069},
    {8500, 1800, 2.8, 3, 0.295687},
    {10500, 2500, 6.4, 3, 0.280855},
    {13500, 3500, 20, 3, 0.266193}}};
// clang-format on

/// A third-order Butterworth high-pass for the ear, and then a fourth-order gammatone, as four biquads.
BandFilter gammatoneFilter(const FastlBand& band, int sampleRateHz) {
    constexpr double earHz = 64.9;
    const double k = std::tan(std::numbers::pi * earHz / sampleRateHz);
    Cascade stages = cookbookFilter(std::array{FilterStage{FilterStage::Shape::highPass, earHz, 1.0}}, sampleRateHz);
    stages.push_back({1.0 / (1.0 + k), -1.0 / (1.0 + k), 0.0, (k - 1.0) / (k + 1.0), 0.0});

    const double turn = 2.0 * std::numbers::pi / sampleRateHz;
    const auto pole = std::exp(turn * std::complex(-1.019 * band.widthHz, band.hz));
    constexpr double wide = 1.0 + std::numbers::sqrt2;
    for (const double lean : {wide, -wide, 1.0 / wide, -1.0 / wide}) {
        const Biquad stage{1.0, -pole.real() - lean * pole.imag(), 0.0, -2.0 * pole.real(), std::norm(pole)};
        const bool held = band.hz + band.widthHz / 2.0 <= sampleRateHz / 2.0;
        stages.push_back(held ? amplifiedBy(1.0 / std::sqrt(stage.powerGain(band.hz / sampleRateHz)), stage)
                              : Biquad{0.0});
    }
    return {stages};
}

std::vector<BandFilter> gammatoneFilters(int sampleRateHz) {
    std::vector<BandFilter> filters(fastlBands.size());
    std::ranges::transform(fastlBands, filters.begin(),
                           [=](const FastlBand& band) { return gammatoneFilter(band, sampleRateHz); });
    return filters;
}

/// One side of the ear's temporal window, outward from its centre to 60 dB down.
std::vector<float> halfWindow(double peakSeconds, double skirtSeconds) {
    const auto rounded = [](double x) { return (1.0 + 2.0 * x) * std::exp(-2.0 * x); };
    std::vector<float> weights;
    for (;;) {
        const double seconds = static_cast<double>(weights.size() + 1) / BarkDesign::ticksPerSecond;
        const double weight =
            std::lerp(rounded(seconds / peakSeconds), rounded(seconds / skirtSeconds), dbToPower(-51.0));
        if (weight < dbToPower(-60.0)) return weights;
        weights.push_back(static_cast<float>(weight));
    }
}

void setTemporalWindow(BarkDesign& design) {
    const auto earlier = halfWindow(0.002584, 0.01768);
    const auto later = halfWindow(0.001428, 0.00952);
    design.window.insert(design.window.begin(), earlier.rbegin(), earlier.rend());
    design.window.insert(design.window.end(), later.begin(), later.end());
    design.ticksAhead = later.size();
    const float area = std::reduce(design.window.begin(), design.window.end());
    for (float& weight : design.window) weight /= area;
}

class FastlCore {
public:
    FastlCore() {
        std::ranges::transform(fastlBands, bands_.begin(), [](const FastlBand& band) {
            return Band{
                static_cast<float>(dbToPower(-band.earLossDb - band.thresholdDb)),
                static_cast<float>(band.thresholdFactor),
                static_cast<float>(0.04925 * std::pow(dbToPower(band.thresholdDb) / band.thresholdFactor, 0.23))};
        });
    }

    CoreLoudness operator()(std::span<const float> powers) const noexcept {
        CoreLoudness core{};
        for (std::size_t i = 0; i < core.size(); ++i)
            if (const float over = powers[i] * bands_[i].gain; over > 1.0F)
                core[i] = bands_[i].scale * (std::pow(1.0F + bands_[i].share * (over - 1.0F), 0.23F) - 1.0F);
        return core;
    }

private:
    struct Band {
        float gain, share, scale;
    };

    std::array<Band, fastlBands.size()> bands_{};
};

BarkDesign chalupperFastl(SoundField /*field*/) {
    BarkDesign design{gammatoneFilters};
    setTemporalWindow(design);
    design.core = FastlCore();
    design.longDecaySeconds = [](float core) { return 0.011F + 0.007F * std::exp(-core); };
    design.topsBark.resize(fastlBands.size());
    std::iota(design.topsBark.begin(), design.topsBark.end(), 1.0);
    design.slopeRanges[12].slopes[4] = 0.22; // The one cell that is not ISO's.
    design.smoothers = {{1.0, 1.0 / (2.0 * std::numbers::pi * 8.0)}};
    return design;
}

std::vector<double> fastlStationary(std::span<const SteadySound> sounds, SoundField field) {
    const BarkDesign design = chalupperFastl(field);
    std::vector<double> sones;
    for (const SteadySound& sound : sounds)
        sones.push_back(spreadLoudness(design, design.core(powersOfLines(design, sound))));
    return sones;
}

} // namespace

ModelInfo chalupperFastlModel() {
    return {.name = "cf",
            .summary = "Zwicker's model with the ear's own filters; unverified",
            .source = "Chalupper and Fastl 2002",
            .unit = LoudnessUnit::sone,
            .linearInGain = false,
            .descriptor = Descriptor::gatedPercentile,
            .create = [] { return makeBarkModel(chalupperFastl); },
            .cost = Cost::medium,
            .phonsOf = zwickerPhons,
            .stationary = {.loudness = fastlStationary, .phonsOf = zwickerPhons}};
}

} // namespace poise
