#pragma once

#include "models/audio_block.h"

#include <atomic>

namespace poise {

/// A ring buffer that carries audio from the audio thread to one other. Neither waits.
class AudioRing {
public:
    AudioRing(std::size_t channels, std::size_t capacityFrames)
        : capacity_(capacityFrames), ring_(channels, capacityFrames) {}

    /// The audio thread. Returns false, and adds nothing, if there is no room for all of it.
    bool add(const AudioBlock& block) noexcept {
        const std::size_t added = added_.load(std::memory_order_relaxed);
        if (added + block.frames > taken_.load(std::memory_order_acquire) + capacity_) return false;
        const std::size_t at = added % capacity_;
        const std::size_t beforeWrap = std::min(block.frames, capacity_ - at);
        for (std::size_t channel = 0; channel < block.channels.size(); ++channel) {
            std::ranges::copy(block[channel].first(beforeWrap), ring_[channel] + at);
            std::ranges::copy(block[channel].subspan(beforeWrap), ring_[channel]);
        }
        added_.store(added + block.frames, std::memory_order_release);
        return true;
    }

    /// The other thread. Calls `take` with all that has been added, in one block or two.
    template <class Take>
    void drain(Take take) {
        const std::size_t added = added_.load(std::memory_order_acquire);
        for (std::size_t taken = taken_.load(std::memory_order_relaxed); taken < added;) {
            const std::size_t at = taken % capacity_;
            const std::size_t count = std::min(added - taken, capacity_ - at);
            std::vector<const float*> channels;
            for (const float* channel : ring_.channels()) channels.push_back(channel + at);
            take(AudioBlock{channels, count});
            taken += count;
            taken_.store(taken, std::memory_order_release);
        }
    }

private:
    std::size_t capacity_;
    AudioBuffer ring_;
    std::atomic<std::size_t> added_ = 0, taken_ = 0;
};

} // namespace poise
