#pragma once

#include <cstddef>
#include <cstdint>
#include <span>

/// Conversions between samples as files hold them (interleaved, little-endian) and planar floats.
namespace poise {

enum class PcmFormat { int16, int24, int32, float32 };

constexpr std::size_t bytesPerSample(PcmFormat format) noexcept {
    if (format == PcmFormat::int16) return 2;
    return format == PcmFormat::int24 ? 3 : 4;
}

/// Whole vectors are loaded and stored, so a buffer of packed samples needs this many spare bytes at its end.
inline constexpr std::size_t pcmPaddingBytes = 64;

void unpackPcm(PcmFormat format, const std::byte* packed, std::span<float> samples) noexcept;

/// Rounds to the nearest step, and clips integer formats at full scale.
void packPcm(PcmFormat format, std::span<const float> samples, std::byte* packed) noexcept;

/// Rounds as many doubles as there is room for.
void roundToFloats(const double* wide, std::span<float> samples) noexcept;

/// Writes to each channel from its frame `offset` on.
void deinterleave(const float* interleaved, std::size_t frames, std::span<float* const> channels,
                  std::size_t offset) noexcept;

/// Reads each channel from its frame `offset` on.
void interleave(std::span<const float* const> channels, std::size_t offset, std::size_t frames,
                float* interleaved) noexcept;

/// Replaces NaN and infinity by zero, and returns how many there were.
std::size_t silenceNonFinite(std::span<float> samples) noexcept;

} // namespace poise
