#include "models/bark/bark_design.h"
#include "models/dsp/decibels.h"
#include "models/dsp/smoothing.h"

namespace poise {
namespace {

using namespace iso532;

/// At other rates than 48 kHz a filter keeps its poles and its gain at the centre.
BandFilter thirdOctaveFilter(const ThirdOctave& band, std::size_t number, int sampleRateHz) {
    constexpr double standardRateHz = 48000.0;
    constexpr std::array<std::array<double, 2>, 3> numerators{{{2.0, 1.0}, {0.0, -1.0}, {-2.0, 1.0}}};
    const double centreHz = 1000.0 * std::pow(10.0, (static_cast<double>(number) - 16.0) / 10.0);
    BandFilter filter{Cascade(3, {0.0}), smoothingStep(2.0 / (3.0 * std::min(centreHz, 1000.0)), sampleRateHz)};
    if (1.13 * centreHz > sampleRateHz / 2.0) return filter; // The rate cannot hold its highest poles.
    for (std::size_t i = 0; i < numerators.size(); ++i) {
        const Biquad standard{1.0, numerators[i][0], numerators[i][1], -2.0 - band.differences[2 * i],
                              1.0 - band.differences[2 * i + 1]};
        const Biquad moved = withPolesMoved(standard, standardRateHz / sampleRateHz);
        const double lost = standard.powerGain(centreHz / standardRateHz) / moved.powerGain(centreHz / sampleRateHz);
        filter.stages[i] = amplifiedBy(std::cbrt(band.gain) * std::sqrt(lost), moved);
    }
    return filter;
}

std::vector<BandFilter> thirdOctaveFilters(int sampleRateHz) {
    std::vector<BandFilter> filters(thirdOctaves.size());
    for (std::size_t i = 0; i < filters.size(); ++i) filters[i] = thirdOctaveFilter(thirdOctaves[i], i, sampleRateHz);
    return filters;
}

/// Core loudness from third-octave powers. The standard's levels are turned into powers once, so it takes no logarithm.
class IsoCore {
public:
    explicit IsoCore(SoundField field) {
        const auto power = [](double db) { return static_cast<float>(dbToPower(db)); };
        for (std::size_t third = 0; third < ranges_.size(); ++third)
            for (std::size_t i = 0; i < lowFrequencyRanges.size(); ++i)
                ranges_[third][i] = {power(lowFrequencyRanges[i].topDb - lowFrequencyRanges[i].addedDb[third]),
                                     power(lowFrequencyRanges[i].addedDb[third])};
        const bool diffuse = field == SoundField::diffuse || field == SoundField::headphone;
        for (std::size_t i = 0; i < bands_.size(); ++i) {
            const CriticalBand& band = criticalBands[i];
            bands_[i] = {power((diffuse ? band.diffuseGainDb : 0.0) - band.earLossDb - band.thresholdDb),
                         0.25F * power(-band.excessDb), 0.0635F * power(0.25 * band.thresholdDb)};
        }
    }

    CoreLoudness operator()(std::span<const float> powers) const noexcept {
        constexpr std::array<std::size_t, 11> bandOfThird{0, 0, 0, 0, 0, 0, 1, 1, 1, 2, 2};
        CoreLoudness core{};
        for (std::size_t third = 0; third < bandOfThird.size(); ++third) {
            const Range* range = ranges_[third].data();
            while (powers[third] > range->top && range != &ranges_[third].back()) ++range;
            core[bandOfThird[third]] += range->gain * powers[third];
        }
        std::ranges::copy(powers.subspan(bandOfThird.size()), &core[3]);
        for (std::size_t i = 0; i < bands_.size(); ++i) {
            const float overThreshold = core[i] * bands_[i].gain;
            const float growth = std::sqrt(std::sqrt(0.75F + bands_[i].share * overThreshold)) - 1.0F;
            core[i] = overThreshold > 1.0F ? bands_[i].scale * std::max(growth, 0.0F) : 0.0F;
        }
        if (core[0] > 0.0F) core[0] *= std::min(1.0F, 0.4F + 0.32F * std::pow(core[0], 0.2F));
        return core;
    }

private:
    struct Range {
        float top, gain;
    };
    struct Band {
        float gain, share, scale;
    };

    std::array<std::array<Range, lowFrequencyRanges.size()>, 11> ranges_{};
    std::array<Band, criticalBands.size()> bands_{};
};

constexpr auto thirdOctavesHz = [] {
    std::array<double, thirdOctaves.size()> centres{};
    std::ranges::transform(thirdOctaves, centres.begin(), &ThirdOctave::hz);
    return centres;
}();

/// The standard's first method takes band levels as they are. Tones and noise go through its filters.
std::vector<float> thirdOctavePowers(const BarkDesign& design, const SteadySound& sound) {
    std::vector<float> powers = powersOfLines(design, {.tones = sound.tones, .noises = sound.noises});
    for (std::size_t i = 0; i < powers.size(); ++i)
        for (const ThirdOctaveBand& band : sound.bands)
            if (thirdOctaveNumber(band.centreHz) == thirdOctaveNumber(thirdOctavesHz[i]))
                powers[i] += static_cast<float>(dbToPower(band.dbSpl));
    return powers;
}

std::vector<double> isoStationary(std::span<const SteadySound> sounds, SoundField field) {
    const BarkDesign design = iso532Design(field);
    std::vector<double> sones;
    for (const SteadySound& sound : sounds)
        sones.push_back(spreadLoudness(design, design.core(thirdOctavePowers(design, sound))));
    return sones;
}

double isoSteadyLoudness(std::span<const double> meanFeatures, const Listening& listening) {
    std::vector<float> powers(thirdOctaves.size());
    const double scale =
        splPowerOfFullScale(listening) * static_cast<double>(powers.size()) / static_cast<double>(meanFeatures.size());
    for (std::size_t i = 0; i < meanFeatures.size(); ++i)
        powers[i % powers.size()] += static_cast<float>(scale * meanFeatures[i]);
    const BarkDesign design = iso532Design(listening.field);
    return spreadLoudness(design, design.core(powers));
}

} // namespace

BarkDesign iso532Design(SoundField field) {
    BarkDesign design{thirdOctaveFilters};
    design.rowsPerFrame = BarkDesign::ticksPerFrame;
    design.core = IsoCore(field);
    for (const CriticalBand& band : criticalBands) design.topsBark.push_back(band.topBark);
    design.topsBark.push_back(24.0);
    design.smoothers = {{0.47, 0.0035}, {0.53, 0.07}};
    return design;
}

ModelInfo zwickerModel() {
    return {.name = "zwicker",
            .summary = "The standard model for noise and sound quality, as N5",
            .source = "ISO 532-1",
            .unit = LoudnessUnit::sone,
            .linearInGain = false,
            .descriptor = Descriptor::percentile95,
            .create = [] { return makeBarkModel(iso532Design); },
            .cost = Cost::medium,
            .phonsOf = zwickerPhons,
            .stationary = {.loudness = isoStationary, .phonsOf = zwickerPhons, .bandsHz = thirdOctavesHz},
            .steadyLoudness = isoSteadyLoudness};
}

} // namespace poise
