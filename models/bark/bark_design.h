#pragma once

#include "models/bark/band_powers.h"
#include "models/bark/iso_tables.h"
#include "models/loudness_model.h"

#include <functional>

namespace poise {

/// A value for each critical band, in sones per Bark. Those that a model lacks are zero.
using CoreLoudness = std::array<float, 24>;

/// What tells one model of Zwicker's kind from another.
///
///     audio ─ filters ─ window ─┬─ gain ─ core loudness ─ decay ─ slopes ─ Σ ─ smoothing ─ loudness
///                           features
struct BarkDesign {
    static constexpr std::size_t ticksPerSecond = 2000, ticksPerFrame = 4;

    struct Smoother {
        double share, seconds;
    };

    std::vector<BandFilter> (*filters)(int sampleRateHz);

    /// Weights for the filters' powers in successive ticks, the last `ticksAhead` of them after the moment.
    std::vector<float> window{1.0F};
    std::size_t ticksAhead = 0;
    std::size_t rowsPerFrame = 1; ///< How many of a frame's ticks the later stages hear.

    /// From the filters' powers, where 1 is 0 dB SPL.
    std::function<CoreLoudness(std::span<const float> powers)> core{};

    /// How slowly a band fades after a long sound that reached this core loudness. Null for ISO's 15 ms.
    float (*longDecaySeconds)(float core) = nullptr;

    std::vector<double> topsBark{};
    std::array<iso532::SlopeRange, 18> slopeRanges = iso532::slopeRanges;
    std::vector<Smoother> smoothers{};
};

std::unique_ptr<LoudnessModel> makeBarkModel(BarkDesign (*designer)(SoundField field));

/// Each filter's power for a diotic steady sound, where 1 is 0 dB SPL.
std::vector<float> powersOfLines(const BarkDesign& design, const SteadySound& sound);

/// The power, on that scale, of a signal whose mean square is 1.
double splPowerOfFullScale(const Listening& listening) noexcept;

/// Spreads each band's loudness up the scale along Zwicker's slopes, and returns the area, in sones. If `pattern` is
/// not empty, it gets the specific loudness at 0.1, 0.2 and so on to 24 Bark.
double spreadLoudness(const BarkDesign& design, const CoreLoudness& core, std::span<float> pattern = {}) noexcept;

/// ISO 532-1's formula.
double zwickerPhons(double sones);

BarkDesign iso532Design(SoundField field);

} // namespace poise
