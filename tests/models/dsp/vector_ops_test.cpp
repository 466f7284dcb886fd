#include "models/dsp/vector_ops.h"
#include "tests/helpers/simd.h"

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

} // namespace
} // namespace poise::test
