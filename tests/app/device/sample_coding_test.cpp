#include "app/device/sample_coding.h"

#include <gtest/gtest.h>

namespace poise::test {
namespace {

TEST(SampleCoding, ReadsAndWritesTwosComplementAndIeee754) {
    using enum std::endian;
    using Bytes = std::vector<std::uint8_t>;
    const std::vector<std::pair<SampleCoding, Bytes>> minusAQuarter{
        {{2, 16, false, little}, {0x00, 0xE0}},       {{2, 16, false, big}, {0xE0, 0x00}},
        {{3, 24, false, little}, {0x00, 0x00, 0xE0}}, {{3, 24, false, big}, {0xE0, 0x00, 0x00}},
        {{4, 24, false, little}, {0, 0, 0xE0, 0xFF}}, {{4, 32, false, little}, {0, 0, 0, 0xE0}},
        {{4, 32, true, little}, {0, 0, 0x80, 0xBE}},  {{4, 32, true, big}, {0xBE, 0x80, 0, 0}}};
    for (const auto& [coding, bytes] : minusAQuarter) {
        EXPECT_EQ(coding.read(bytes.data()), -0.25F);
        Bytes written(bytes.size());
        coding.write(-0.25F, written.data());
        EXPECT_EQ(written, bytes);
    }
}

TEST(SampleCoding, ClipsAtFullScaleAndDoesNotWrap) {
    std::array<std::uint8_t, 4> bytes{};
    const SampleCoding coding{4, 32, false};
    coding.write(1.0F, bytes.data());
    EXPECT_EQ(bytes, (std::array<std::uint8_t, 4>{0xFF, 0xFF, 0xFF, 0x7F}));
    coding.write(-3.0F, bytes.data());
    EXPECT_EQ(bytes, (std::array<std::uint8_t, 4>{0x00, 0x00, 0x00, 0x80}));
}

} // namespace
} // namespace poise::test
