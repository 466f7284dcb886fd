#include "models/dsp/high_pass.h"
#include "tests/helpers/simd.h"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <vector>

namespace poise::test {
namespace {

std::vector<float> unitSine(double hz, int sampleRateHz, int seconds) {
    std::vector<float> samples(static_cast<std::size_t>(seconds * sampleRateHz));
    for (std::size_t i = 0; i < samples.size(); ++i)
        samples[i] = static_cast<float>(std::sin(2.0 * std::numbers::pi * hz * static_cast<double>(i) / sampleRateHz));
    return samples;
}

TEST(HighPass, HasTheResponseOfAButterworthFilterAtAnyRate) {
    onEverySimdTarget([] {
        for (const int rateHz : {8000, 44100, 192000}) {
            for (const double hz : {5.0, 10.0, 20.0, 26.0, 1000.0}) {
                auto samples = unitSine(hz, rateHz, 2);
                HighPass(20.0, rateHz).process(samples);
                double energy = 0.0;
                for (const double sample : std::span(samples).last(samples.size() / 2)) energy += sample * sample;
                EXPECT_NEAR(10.0 * std::log10(2.0 * energy / rateHz),
                            -10.0 * std::log10(1.0 + std::pow(20.0 / hz, 8.0)), 0.01)
                    << hz << " Hz at " << rateHz;
            }
        }
    });
}

TEST(HighPass, GivesTheSameSamplesAtAnyBlockSize) {
    onEverySimdTarget([] {
        const auto input = unitSine(70.0, 8000, 1);
        auto whole = input;
        HighPass(80.0, 8000).process(whole);
        for (const std::size_t size : {1U, 3U, 8U, 13U, 441U}) {
            auto samples = input;
            HighPass filter(80.0, 8000);
            for (std::size_t first = 0; first < samples.size(); first += size)
                filter.process(std::span(samples).subspan(first, std::min(size, samples.size() - first)));
            EXPECT_EQ(samples, whole) << size;
        }
    });
}

TEST(HighPass, RingsDownToDigitalSilenceWithNoDenormals) {
    onEverySimdTarget([] {
        std::vector samples(48000, 0.0F);
        samples.front() = 1.0F;
        HighPass(20.0, 48000).process(samples);
        EXPECT_TRUE(std::ranges::none_of(samples, [](float x) { return std::fpclassify(x) == FP_SUBNORMAL; }));
        EXPECT_EQ(samples.back(), 0.0F);
    });
}

} // namespace
} // namespace poise::test
