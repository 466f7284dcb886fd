#include "models/auditory/spectrum.h"

#include <algorithm>
#include <bit>
#include <cmath>
#include <complex>
#include <numbers>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "models/auditory/spectrum.cpp"
#include <hwy/foreach_target.h>

#include "models/auditory/pack_math.h"

HWY_BEFORE_NAMESPACE();
namespace poise::HWY_NAMESPACE {
namespace {

constexpr std::size_t tileFrames = Spectrum::tileFrames;
constexpr std::size_t tileComponents = Spectrum::tileComponents;
using Tile = std::array<std::array<float, tileFrames>, tileComponents>;

/// Here packs are only aligned storage for runs of samples.
const float* samplesOf(const Pack* packs) {
    return reinterpret_cast<const float*>(packs);
}

float* samplesOf(Pack* packs) {
    return reinterpret_cast<float*>(packs);
}

/// Adds to `tile` the squared inner product of each row of `basis` with each row of `signals`.
HWY_INLINE void addSquaredProducts(const Pack* basis, std::size_t packs, const Pack* signals, std::size_t signalStride,
                                   Tile& tile) {
    std::array<std::array<Vec, tileFrames>, tileComponents> sums;
    HWY_UNROLL(tileComponents)
    for (auto& row : sums) {
        HWY_UNROLL(tileFrames)
        for (Vec& sum : row) sum = all(0.0F);
    }
    for (std::size_t sample = 0; sample < packs * Pack::lanes; sample += lanes) {
        HWY_UNROLL(tileFrames)
        for (std::size_t f = 0; f < tileFrames; ++f) {
            const Vec signal = hn::Load(Tag(), samplesOf(signals + f * signalStride) + sample);
            HWY_UNROLL(tileComponents)
            for (std::size_t c = 0; c < tileComponents; ++c)
                sums[c][f] = hn::MulAdd(hn::Load(Tag(), samplesOf(basis + c * packs) + sample), signal, sums[c][f]);
        }
    }
    HWY_UNROLL(tileComponents)
    for (std::size_t c = 0; c < tileComponents; ++c) {
        HWY_UNROLL(tileFrames)
        for (std::size_t f = 0; f < tileFrames; ++f) {
            const float product = hn::GetLane(hn::SumOfLanes(Tag(), sums[c][f]));
            tile[c][f] += product * product;
        }
    }
}

/// Returns false if every sample is zero.
bool fold(const float* centre, std::size_t packs, Pack* even, Pack* odd) {
    Vec largest = all(0.0F);
    for (std::size_t i = 0; i < packs * Pack::lanes; i += lanes) {
        const Vec after = hn::LoadU(Tag(), centre + i);
        const Vec before = hn::Reverse(Tag(), hn::LoadU(Tag(), centre - i - (lanes - 1)));
        hn::Store(after + before, Tag(), samplesOf(even) + i);
        hn::Store(after - before, Tag(), samplesOf(odd) + i);
        largest = hn::Max(largest, hn::Abs(after) + hn::Abs(before));
    }
    return !hn::AllTrue(Tag(), largest == all(0.0F));
}

/// Filters by the binomial (1 6 15 20 15 6 1) / 64 and keeps every other sample. `out` may be `in`.
void halveRate(const float* in, std::size_t outputs, float* out) {
    for (std::size_t i = 0; i < outputs; i += lanes) {
        std::array<Vec, 8> x;
        HWY_UNROLL(4)
        for (std::size_t tap = 0; tap < x.size(); tap += 2)
            hn::LoadInterleaved2(Tag(), in + 2 * i + tap, x[tap], x[tap + 1]);
        const Vec sum = hn::MulAdd(
            all(20.0F), x[3], hn::MulAdd(all(15.0F), x[2] + x[4], hn::MulAdd(all(6.0F), x[1] + x[5], x[0] + x[6])));
        hn::StoreU(sum * all(1.0F / 64.0F), Tag(), out + i);
    }
}

void analyseFrames(std::span<const Spectrum::Band> bands, const float* centre, std::size_t hop, std::size_t frames,
                   std::span<Pack> folded, Pack* powers) {
    const std::size_t stride = folded.size() / (2 * Pack::lanes);
    Pack* even = folded.data();
    Pack* odd = even + Pack::lanes * stride;
    bool sounds = false;
    for (std::size_t f = 0; f < frames; ++f)
        sounds |= fold(centre + f * hop, stride, even + f * stride, odd + f * stride);

    for (const Spectrum::Band& band : bands) {
        for (std::size_t first = 0; first < band.components; first += tileComponents) {
            for (std::size_t frame = 0; frame < frames; frame += tileFrames) {
                Tile tile{};
                if (sounds) {
                    addSquaredProducts(&band.cosines[first * band.packs], band.packs, even + frame * stride, stride,
                                       tile);
                    addSquaredProducts(&band.sines[first * band.packs], band.packs, odd + frame * stride, stride, tile);
                }
                for (std::size_t c = 0; c < std::min(tileComponents, band.components - first); ++c)
                    std::ranges::copy(tile[c], &powers[first + c].at[frame]);
            }
        }
        powers += band.components;
    }
}

} // namespace
} // namespace poise::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace poise {

namespace {

HWY_EXPORT(halveRate);
HWY_EXPORT(analyseFrames);

constexpr std::size_t halvingReach = 3;

/// While the band stays below an eighth of the rate, what folds into it is more than 80 dB down.
std::size_t halvingsFor(const SpectrumBand& band, double rateHz, std::size_t hop) {
    constexpr double topOfLowBandsHz = 1300.0; // One rate for them all, so that they share the decimating.
    std::size_t halvings = 0;
    for (; band.highHz <= topOfLowBandsHz && rateHz / 2.0 >= 8.0 * topOfLowBandsHz && hop % 2 == 0;
         rateHz /= 2.0, hop /= 2)
        ++halvings;
    return halvings;
}

/// The gain of `halvings` of them in a row.
double droop(double cyclesPerSample, std::size_t halvings) {
    double gain = 1.0;
    for (; halvings > 0; --halvings, cyclesPerSample *= 2.0)
        gain *= std::pow(std::cos(std::numbers::pi * cyclesPerSample), 6.0);
    return gain;
}

} // namespace

// An odd number of cache lines for each frame, so that the frames of a tile do not compete for one cache set.
std::size_t Spectrum::Stage::packs() const noexcept {
    return bands.front().packs | 1U;
}

std::size_t Spectrum::Stage::reach() const noexcept {
    return ((packs() * Pack::lanes + halvingReach) << halvings) - halvingReach;
}

Spectrum::Spectrum(std::span<const SpectrumBand> bands, Sampling sampling, std::optional<double> binHz,
                   int sampleRateHz, std::size_t hop)
    : hop_(hop) {
    const double rateHz = sampleRateHz;
    const auto lengthOf = [rateHz](const SpectrumBand& band) {
        const auto samples = static_cast<std::size_t>(std::lround(band.windowSeconds * rateHz));
        return samples + samples % 2;
    };
    const double fftBinHz = binHz.value_or(rateHz / static_cast<double>(std::bit_ceil(lengthOf(bands.front()))));

    for (const SpectrumBand& band : bands) {
        // Both samplings cover the same stretch: that of the FFT's bins from the low edge to just under the high.
        const double firstBin = std::ceil(band.lowHz / fftBinHz);
        const double bins = std::ceil(std::min(band.highHz, rateHz / 2.0) / fftBinHz) - firstBin;
        if (bins <= 0.0) continue;
        const double resolved = std::ceil(bins * fftBinHz * band.windowSeconds * band.componentsPerBin);
        const double count = sampling == Sampling::dense ? bins : std::min(bins, resolved);
        const double widthHz = bins * fftBinHz / count;

        std::vector<double> cyclesPerSample(static_cast<std::size_t>(count));
        for (std::size_t i = 0; i < cyclesPerSample.size(); ++i) {
            const double hz = (firstBin - 0.5) * fftBinHz + (static_cast<double>(i) + 0.5) * widthHz;
            components_.push_back({hz, sampling == Sampling::dense ? 0.0 : widthHz});
            cyclesPerSample[i] = hz / rateHz;
        }
        const std::size_t halvings = sampling == Sampling::dense ? 0 : halvingsFor(band, rateHz, hop);
        if (stages_.empty() || stages_.back().halvings != halvings) stages_.push_back({halvings});
        stages_.back().bands.push_back(makeBand(lengthOf(band), cyclesPerSample, rateHz / widthHz, halvings));
        stages_.back().components += cyclesPerSample.size();
    }
    for (Stage& stage : stages_) {
        stage.folded.resize(2 * Pack::lanes * stage.packs());
        reach_ = std::max(reach_, stage.reach());
    }
    decimated_.resize(reach_ + Pack::lanes * hop + spareSamples);
}

Spectrum::Band Spectrum::makeBand(std::size_t windowLength, std::span<const double> cyclesPerSample,
                                  double binsPerCycle, std::size_t halvings) {
    constexpr double turn = 2.0 * std::numbers::pi;
    const auto length = static_cast<double>(windowLength);
    const auto stride = static_cast<double>(1U << halvings);
    // Power is 2|X|² / (N Σw²), and a Hann window's Σw² is 3/8 of its length.
    const double scale = stride * std::sqrt(2.0 / (binsPerCycle * 0.375 * length));
    std::vector<double> window(static_cast<std::size_t>(std::ceil(length / 2.0 / stride)));
    for (std::size_t n = 0; n < window.size(); ++n)
        window[n] = scale * (0.5 + 0.5 * std::cos(turn * stride * static_cast<double>(n) / length));
    window.front() /= 2.0; // Folding counts the centre sample twice.

    Band band;
    band.components = cyclesPerSample.size();
    band.packs = (window.size() + Pack::lanes - 1) / Pack::lanes;
    band.cosines.resize((band.components + tileComponents) * band.packs);
    band.sines.resize(band.cosines.size());
    for (std::size_t c = 0; c < band.components; ++c) {
        const auto step = std::polar(1.0, turn * stride * cyclesPerSample[c]);
        std::complex phase(1.0 / droop(cyclesPerSample[c], halvings), 0.0);
        for (std::size_t n = 0; n < window.size(); ++n, phase *= step) {
            const std::size_t pack = c * band.packs + n / Pack::lanes;
            band.cosines[pack].at[n % Pack::lanes] = static_cast<float>(window[n] * phase.real());
            band.sines[pack].at[n % Pack::lanes] = static_cast<float>(window[n] * phase.imag());
        }
    }
    return band;
}

void Spectrum::analyse(const float* firstCentre, std::size_t frames, Pack* powers) noexcept {
    for (Stage& stage : stages_) {
        const float* centre = firstCentre;
        std::size_t reach = stage.reach();
        std::size_t hop = hop_;
        for (std::size_t halving = 0; halving < stage.halvings; ++halving) {
            const float* start = centre - reach;
            reach = (reach - halvingReach) / 2;
            hop /= 2;
            HWY_DYNAMIC_DISPATCH(halveRate)(start, 2 * reach + (frames - 1) * hop, decimated_.data());
            centre = &decimated_[reach];
        }
        HWY_DYNAMIC_DISPATCH(analyseFrames)(stage.bands, centre, hop, frames, stage.folded, powers);
        powers += stage.components;
    }
}

} // namespace poise
#endif
