#pragma once

#include <cstdint>
#include <utility>
#include <vector>

namespace poise {

/// A random number generator, SplitMix64. Unlike the standard library's distributions, it gives the same numbers
/// everywhere.
class Random {
public:
    explicit Random(std::uint64_t seed) noexcept : state_(seed) {}

    std::uint64_t next() noexcept {
        std::uint64_t z = state_ += 0x9E3779B97F4A7C15U;
        z = (z ^ (z >> 30U)) * 0xBF58476D1CE4E5B9U;
        z = (z ^ (z >> 27U)) * 0x94D049BB133111EBU;
        return z ^ (z >> 31U);
    }

    /// Uniform from -1 to 1.
    double bipolar() noexcept { return static_cast<double>(next() >> 11U) * 0x1p-52 - 1.0; }

    /// Uniform from 0 to `count` - 1.
    std::size_t below(std::size_t count) noexcept { return next() % count; }

    template <class Item>
    void shuffle(std::vector<Item>& items) noexcept {
        for (std::size_t left = items.size(); left > 1; --left) std::swap(items[left - 1], items[below(left)]);
    }

private:
    std::uint64_t state_;
};

} // namespace poise
