#include "engine/support/quantity.h"

#include "tests/helpers/files.h"

#include <gmock/gmock.h>

namespace poise::test {
namespace {

constexpr Quantity anyLoudness{Unit::lufs, {-60.0, 0.0}};
constexpr Quantity anyTime{Unit::seconds, {0.0, 1e7}};
constexpr Quantity anyRate{Unit::hertz, {8000.0, 384'000.0}, Quantity::Steps::whole};
constexpr Quantity anyCount{Unit::count, {0.0, 1e9}, Quantity::Steps::whole};

void expectQuantity(const Quantity& quantity, std::optional<double> value, std::initializer_list<const char*> texts) {
    for (const char* text : texts) EXPECT_EQ(parseQuantity(text, quantity), value) << text;
}

TEST(Quantities, HaveAnySignMarkOrSpace) {
    expectQuantity(anyLoudness, -14.5,
                   {"-14.5", "-14,5", "-14,500", "\u221214,5", "\u201314.5", "- 14.5", " -14.5 LUFS ", "-14.5lkfs",
                    "-14,5\u00a0LUFS", "-14,5\u202fdB", "－１４．５　ＬＵＦＳ", "\u200e-14.5", "-1.45e1"});
    expectQuantity({Unit::db, {-6.0, 6.0}}, 3.0, {"3", "+3dB", "+ 3 DB", "3.", "3,0"});
    expectQuantity({Unit::dbPerSecond, {0.0, 6.0}}, 0.5, {".5", ",5 dB/s", "0.5 dB / s"});
    expectQuantity({Unit::share, {0.0, 1.0}}, 0.07, {"0.07", "7%", "7 %", "７％"});
}

TEST(Quantities, RefuseWhatIsNoNumberOrHasAnotherUnit) {
    expectQuantity(anyLoudness, std::nullopt,
                   {"",     "-",    ".",         "LUFS",   "nan",  "-inf",   "-0x10",    "-1e999",
                    "--14", "+-14", "-1 4",      "-1,2,3", "-14s", "-14%",   "-14 dBTP", "-14 LU",
                    "-1²",  "-14k", "-14 dB dB", "-0:14",  "14",   "-14\xFF"});
    expectQuantity({Unit::share, {0.0, 1.0}}, std::nullopt, {"50", "101%", "0.5 dB"});
    expectQuantity(anyCount, std::nullopt, {"1.5", "2 s", "-1"});
}

TEST(Quantities, TimesHaveUnitsOrColons) {
    expectQuantity(anyTime, 90.0, {"90", "90s", "90 Seconds", "1,5 min", "90000ms", "1:30", "01:30", "0:01:30"});
    expectQuantity(anyTime, 3723.5, {"1:02:03.5", "1:02:03,5", "62:03.500"});
    expectQuantity(anyTime, std::nullopt, {"1:5", "1:60", "1:", ":30", "1.5:00", "1:00:00:00", "1:30 ms", "-0:30"});
}

TEST(Quantities, ThousandsAreReadOnlyWhereNothingElseFits) {
    expectQuantity(anyRate, 44100.0, {"44100", "44,100", "44.100", "44 100", "44'100 Hz", "44.1k", "44,1 kHz"});
    expectQuantity(anyRate, std::nullopt, {"44.1", "44,10", "441,00", "4 4100", "44100.5"});
    expectQuantity(anyTime, 1500.5, {"1,500.5", "1.500,5", "1 500,5"});
    expectQuantity(anyTime, 1.5, {"1.500", "1,5", "1,50", "1,5000"});
    expectQuantity(anyTime, 0.5, {"0,500"});
    expectQuantity(anyTime, std::nullopt, {"1,500", "1,500,5"});
    expectQuantity(anyCount, std::nullopt, {"1,000", "1.000"});
    expectQuantity(anyCount, 1e6, {"1,000,000", "1.000.000"});
}

TEST(Quantities, ARefusalSaysWhatWouldDo) {
    EXPECT_EQ(errorOf([] { quantityFor("--loudness", "3s", anyLoudness); }),
              "--loudness takes a number from -60 to 0 LUFS, not \"3s\"");
    EXPECT_EQ(errorOf([] { quantityFor("--start", "1,500", anyTime); }),
              "--start \"1,500\" could mean 1.5 or 1500, so write one of those");
}

TEST(Quantities, ANameLosesOnlyItsOuterSpaces) {
    EXPECT_EQ(withoutOuterSpaces("\u00a0 Gtr\u00a0–\xFF 2\u3000"), "Gtr\u00a0–\xFF 2");
    EXPECT_EQ(withoutOuterSpaces(" \u00a0"), "");
}

} // namespace
} // namespace poise::test
