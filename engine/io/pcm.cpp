#include "engine/io/pcm.h"

#include "models/dsp/vector_ops.h"

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <cstring>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "engine/io/pcm.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace poise::HWY_NAMESPACE {
namespace {

namespace hn = hwy::HWY_NAMESPACE;
constexpr hn::CappedTag<float, pcmPaddingBytes / sizeof(float)> floats;
constexpr hn::RebindToSigned<decltype(floats)> words;
constexpr std::size_t lanes = hn::MaxLanes(floats);

#if HWY_TARGET != HWY_SCALAR
/// Moves samples of `Width` bytes between a packed run and the high bytes of 32-bit lanes. Bytes can be shuffled
/// only within a 128-bit block, so each block's share of the run is first moved there in whole words.
template <std::size_t Width>
struct Packing {
    static constexpr hn::Repartition<std::uint8_t, decltype(floats)> bytes{};
    static constexpr std::uint8_t zero = 0x80;

    std::array<std::int32_t, lanes> spreadWords{}, gatherWords{};
    std::array<std::uint8_t, 4 * lanes> spreadBytes{}, gatherBytes{};

    constexpr Packing() {
        for (std::size_t i = 0; i < lanes; ++i) {
            spreadWords[i] = static_cast<std::int32_t>(i / 4 * Width + i % 4);
            gatherWords[i] = static_cast<std::int32_t>((i / Width * 4 + i % Width) % lanes);
        }
        constexpr std::size_t unused = 4 - Width;
        for (std::size_t i = 0; i < 4 * lanes; ++i) {
            const std::size_t b = i % 16;
            spreadBytes[i] = b % 4 < unused ? zero : static_cast<std::uint8_t>(b / 4 * Width + b % 4 - unused);
            gatherBytes[i] = static_cast<std::uint8_t>((b / Width * 4 + b % Width + unused) % 16);
        }
    }

    HWY_INLINE auto load(const std::byte* packed) const {
        const auto run = hn::BitCast(words, hn::LoadU(bytes, reinterpret_cast<const std::uint8_t*>(packed)));
        const auto blocks = hn::TableLookupLanes(run, hn::SetTableIndices(words, spreadWords.data()));
        return hn::BitCast(words, hn::TableLookupBytesOr0(blocks, hn::LoadU(bytes, spreadBytes.data())));
    }

    HWY_INLINE void store(hn::Vec<decltype(words)> samples, std::byte* packed) const {
        const auto blocks = hn::BitCast(words, hn::TableLookupBytes(samples, hn::LoadU(bytes, gatherBytes.data())));
        const auto run = hn::TableLookupLanes(blocks, hn::SetTableIndices(words, gatherWords.data()));
        hn::StoreU(hn::BitCast(bytes, run), bytes, reinterpret_cast<std::uint8_t*>(packed));
    }
};
#endif

template <std::size_t Width>
void unpackIntegers(const std::byte* packed, std::size_t count, float* samples) {
    std::size_t i = 0;
#if HWY_TARGET != HWY_SCALAR
    static constexpr Packing<Width> packing;
    for (; i + lanes <= count; i += lanes) {
        const auto whole = hn::ConvertTo(floats, packing.load(packed + i * Width));
        hn::StoreU(hn::Mul(whole, hn::Set(floats, 0x1p-31F)), floats, samples + i);
    }
#endif
    for (; i < count; ++i) {
        std::uint32_t word = 0;
        std::memcpy(&word, packed + i * Width, Width);
        samples[i] = static_cast<float>(static_cast<std::int32_t>(word << (32 - 8 * Width))) * 0x1p-31F;
    }
}

template <std::size_t Width>
void packIntegers(const float* samples, std::size_t count, std::byte* packed) {
    constexpr auto fullScale = static_cast<float>(1U << (8 * Width - 1));
    constexpr float highest = std::min(fullScale - 1.0F, 0x1.fffffep30F);
    std::size_t i = 0;
#if HWY_TARGET != HWY_SCALAR
    static constexpr Packing<Width> packing;
    for (; i + lanes <= count; i += lanes) {
        const auto scaled = hn::Mul(hn::LoadU(floats, samples + i), hn::Set(floats, fullScale));
        const auto steps = hn::NearestInt(hn::Clamp(scaled, hn::Set(floats, -fullScale), hn::Set(floats, highest)));
        packing.store(hn::ShiftLeft<32 - 8 * Width>(steps), packed + i * Width);
    }
#endif
    for (; i < count; ++i) {
        const auto step = static_cast<std::int32_t>(std::rint(std::clamp(samples[i] * fullScale, -fullScale, highest)));
        std::memcpy(packed + i * Width, &step, Width);
    }
}

void unpackKernel(PcmFormat format, const std::byte* packed, std::size_t count, float* samples) {
    switch (format) {
    case PcmFormat::int16: unpackIntegers<2>(packed, count, samples); break;
    case PcmFormat::int24: unpackIntegers<3>(packed, count, samples); break;
    case PcmFormat::int32: unpackIntegers<4>(packed, count, samples); break;
    case PcmFormat::float32: std::memcpy(samples, packed, count * sizeof(float)); break;
    }
}

void packKernel(PcmFormat format, const float* samples, std::size_t count, std::byte* packed) {
    switch (format) {
    case PcmFormat::int16: packIntegers<2>(samples, count, packed); break;
    case PcmFormat::int24: packIntegers<3>(samples, count, packed); break;
    case PcmFormat::int32: packIntegers<4>(samples, count, packed); break;
    case PcmFormat::float32: std::memcpy(packed, samples, count * sizeof(float)); break;
    }
}

void roundKernel(const double* wide, std::size_t count, float* samples) {
    std::size_t i = 0;
#if HWY_HAVE_FLOAT64
    constexpr hn::ScalableTag<double> doubles;
    constexpr hn::Rebind<float, decltype(doubles)> halves;
    for (; i + hn::Lanes(doubles) <= count; i += hn::Lanes(doubles))
        hn::StoreU(hn::DemoteTo(halves, hn::LoadU(doubles, wide + i)), halves, samples + i);
#endif
    for (; i < count; ++i) samples[i] = static_cast<float>(wide[i]);
}

/// Returns how many frames it has done: all that fill whole vectors.
std::size_t splitStereo(const float* interleaved, std::size_t frames, float* left, float* right) {
    std::size_t i = 0;
    for (; i + lanes <= frames; i += lanes) {
        hn::Vec<decltype(floats)> l;
        hn::Vec<decltype(floats)> r;
        hn::LoadInterleaved2(floats, interleaved + 2 * i, l, r);
        hn::StoreU(l, floats, left + i);
        hn::StoreU(r, floats, right + i);
    }
    return i;
}

std::size_t joinStereo(const float* left, const float* right, std::size_t frames, float* interleaved) {
    std::size_t i = 0;
    for (; i + lanes <= frames; i += lanes)
        hn::StoreInterleaved2(hn::LoadU(floats, left + i), hn::LoadU(floats, right + i), floats, interleaved + 2 * i);
    return i;
}

} // namespace
} // namespace poise::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace poise {

static_assert(std::endian::native == std::endian::little);

HWY_EXPORT(unpackKernel);
HWY_EXPORT(packKernel);
HWY_EXPORT(roundKernel);
HWY_EXPORT(splitStereo);
HWY_EXPORT(joinStereo);

void unpackPcm(PcmFormat format, const std::byte* packed, std::span<float> samples) noexcept {
    HWY_DYNAMIC_DISPATCH(unpackKernel)(format, packed, samples.size(), samples.data());
}

void packPcm(PcmFormat format, std::span<const float> samples, std::byte* packed) noexcept {
    HWY_DYNAMIC_DISPATCH(packKernel)(format, samples.data(), samples.size(), packed);
}

void roundToFloats(const double* wide, std::span<float> samples) noexcept {
    HWY_DYNAMIC_DISPATCH(roundKernel)(wide, samples.size(), samples.data());
}

void deinterleave(const float* interleaved, std::size_t frames, std::span<float* const> channels,
                  std::size_t offset) noexcept {
    const std::size_t width = channels.size();
    const std::size_t done =
        width == 2 ? HWY_DYNAMIC_DISPATCH(splitStereo)(interleaved, frames, channels[0] + offset, channels[1] + offset)
                   : 0;
    for (std::size_t c = 0; c < width; ++c)
        for (std::size_t i = done; i < frames; ++i) channels[c][offset + i] = interleaved[i * width + c];
}

void interleave(std::span<const float* const> channels, std::size_t offset, std::size_t frames,
                float* interleaved) noexcept {
    const std::size_t width = channels.size();
    const std::size_t done =
        width == 2 ? HWY_DYNAMIC_DISPATCH(joinStereo)(channels[0] + offset, channels[1] + offset, frames, interleaved)
                   : 0;
    for (std::size_t c = 0; c < width; ++c)
        for (std::size_t i = done; i < frames; ++i) interleaved[i * width + c] = channels[c][offset + i];
}

std::size_t silenceNonFinite(std::span<float> samples) noexcept {
    if (std::isfinite(sumOf(samples))) return 0; // One NaN or infinity spoils a sum.
    std::size_t count = 0;
    for (float& sample : samples) {
        if (std::isfinite(sample)) continue;
        sample = 0.0F;
        ++count;
    }
    return count;
}

} // namespace poise
#endif
