#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

namespace poise {

/// A view of planar audio that the caller owns. Full scale is 1.
struct AudioBlock {
    std::span<const float* const> channels;
    std::size_t frames = 0;

    std::span<const float> operator[](std::size_t channel) const noexcept { return {channels[channel], frames}; }
};

/// A buffer that owns planar audio of a fixed capacity.
class AudioBuffer {
public:
    AudioBuffer(std::size_t channels, std::size_t capacityFrames) {
        // An odd number of cache lines apart, so that channels read in step do not compete for one cache set.
        constexpr std::size_t line = 16;
        const std::size_t stride = ((capacityFrames + line - 1) / line | 1U) * line;
        samples_.resize(channels * stride + line);
        // Each starts on a line, so that no vector straddles two.
        const std::size_t first = line - reinterpret_cast<std::uintptr_t>(samples_.data()) / sizeof(float) % line;
        for (std::size_t channel = 0; channel < channels; ++channel)
            pointers_.push_back(&samples_[first + channel * stride]);
    }
    AudioBuffer(AudioBuffer&&) noexcept = default;
    AudioBuffer& operator=(AudioBuffer&&) noexcept = default;

    std::span<float* const> channels() noexcept { return pointers_; }
    float* operator[](std::size_t channel) noexcept { return pointers_[channel]; }
    AudioBlock block(std::size_t frames) const noexcept { return {pointers_, frames}; }
    void clear() noexcept { std::ranges::fill(samples_, 0.0F); }

private:
    std::vector<float> samples_;
    std::vector<float*> pointers_;
};

} // namespace poise
