#pragma once

#include <utility>
#include <vector>

namespace poise {

/// A delay that gives back each sample so many samples later. Only the constructor allocates.
class DelayLine {
public:
    explicit DelayLine(std::size_t samples, float before = 0.0F) : ring_(samples, before) {}

    float operator()(float sample) noexcept {
        if (ring_.empty()) return sample;
        next_ = next_ + 1 == ring_.size() ? 0 : next_ + 1;
        return std::exchange(ring_[next_], sample);
    }

private:
    std::vector<float> ring_;
    std::size_t next_ = 0;
};

} // namespace poise
