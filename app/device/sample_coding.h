#pragma once

#include <algorithm>
#include <bit>
#include <cmath>
#include <cstdint>

namespace poise {

/// How a sound card lays one sample out in memory. Full scale is 1.
struct SampleCoding {
    unsigned bytes = 4;
    unsigned bits = 32; ///< The low ones of those bytes.
    bool isFloat = true;
    std::endian order = std::endian::little;

    float read(const std::uint8_t* from) const noexcept {
        std::uint32_t word = 0;
        for (unsigned i = 0; i < bytes; ++i) word |= std::uint32_t{from[i]} << shiftOf(i);
        if (isFloat) return std::bit_cast<float>(word);
        return static_cast<float>(static_cast<std::int32_t>(word << (32 - bits))) * 0x1p-31F;
    }

    /// An integer is rounded, and clipped at full scale.
    void write(float sample, std::uint8_t* to) const noexcept {
        const auto scale = static_cast<double>(1U << (bits - 1));
        const auto word = isFloat
                              ? std::bit_cast<std::uint32_t>(sample)
                              : static_cast<std::uint32_t>(std::lrint(std::clamp(sample * scale, -scale, scale - 1.0)));
        for (unsigned i = 0; i < bytes; ++i) to[i] = static_cast<std::uint8_t>(word >> shiftOf(i));
    }

private:
    unsigned shiftOf(unsigned byte) const noexcept {
        return 8 * (order == std::endian::little ? byte : bytes - 1 - byte);
    }
};

} // namespace poise
