#include "models/dsp/vector_ops.h"
#include "tests/helpers/simd.h"

#include <numeric>
#include <vector>

namespace poise::test {
namespace {

/// Line k holds k + i at sample i, and its gain is k + steps / 2. A float holds every product and sum exactly.
void expectRampedSum(std::size_t lineCount, std::size_t length) {
    SCOPED_TRACE(testing::Message() << lineCount << " lines of " << length);
    constexpr std::size_t at = 5;
    std::vector samples(lineCount, std::vector<float>(length));
    std::vector<RampedLine> lines;
    std::vector expected(length + 1, 1.0F); // The last lies beyond the output, and must stay.
    for (std::size_t k = 0; k < lineCount; ++k) {
        lines.push_back({samples[k].data(), static_cast<float>(k), 0.5F});
        for (std::size_t i = 0; i < length; ++i) {
            samples[k][i] = static_cast<float>(k + i);
            expected[i] += samples[k][i] * (static_cast<float>(k) + 0.5F * static_cast<float>(at + i + 1));
        }
    }
    std::vector out(length + 1, 1.0F);
    addRamped(lines, at, std::span(out).first(length));
    EXPECT_EQ(out, expected);
}

TEST(RampedLines, AddUpAtAnyCountAndLength) {
    onEverySimdTarget([] {
        for (std::size_t lineCount = 0; lineCount <= 9; ++lineCount)
            for (const std::size_t length : {0U, 3U, 16U, 37U}) expectRampedSum(lineCount, length);
    });
}

/// Tap and sample i both hold i + 1, so each output is a sum of squares and a multiple of the sum of the taps.
void expectDecimatedRamp(std::size_t length, std::size_t count) {
    SCOPED_TRACE(testing::Message() << count << " outputs of " << length << " taps");
    constexpr std::size_t step = 7;
    std::vector<float> ramp(length + (count - 1) * step);
    std::iota(ramp.begin(), ramp.end(), 1.0F);
    std::vector outputs(count + 1, -1.0F); // The last lies beyond the output, and must stay.
    decimate(std::span(ramp).first(length), ramp.data(), step, std::span(outputs).first(count));
    const std::size_t sum = length * (length + 1) / 2;
    const std::size_t squares = sum * (2 * length + 1) / 3;
    for (std::size_t i = 0; i < count; ++i) EXPECT_EQ(outputs[i], static_cast<float>(squares + i * step * sum));
    EXPECT_EQ(outputs.back(), -1.0F);
}

TEST(Decimation, FiltersAtAnyCountAndLength) {
    onEverySimdTarget([] {
        for (std::size_t count = 1; count <= 9; ++count)
            for (const std::size_t length : {3U, 16U, 132U}) expectDecimatedRamp(length, count);
    });
}

} // namespace
} // namespace poise::test
