#include "engine/support/gain_curve.h"

#include <gtest/gtest.h>

#include <cmath>

namespace poise::test {
namespace {

TEST(CurveThinner, KeepsOnlyTheCornersOfStraightLines) {
    CurveThinner thinner;
    for (int i = 0; i <= 300; ++i) thinner.add({i * 1.0, std::clamp(i / 100.0, 1.0, 2.0)}, 1e-9);
    const GainCurve curve = std::move(thinner).finish();
    ASSERT_EQ(curve.size(), 3U);
    EXPECT_EQ(curve[1].seconds, 100.0);
    EXPECT_EQ(curve[2].seconds, 200.0);
    EXPECT_EQ(gainAt(curve, 150.0), 1.5);
    EXPECT_EQ(gainAt(curve, 1000.0), 2.0);
}

TEST(CurveThinner, StaysWithinItsToleranceWithFewPoints) {
    const auto gain = [](int i) { return 2.0 + std::sin(i / 1000.0); };
    CurveThinner thinner;
    for (int i = 0; i <= 10000; ++i) thinner.add({i * 1.0, gain(i)}, 0.01);
    const GainCurve curve = std::move(thinner).finish();
    for (int i = 0; i <= 10000; ++i) ASSERT_NEAR(gainAt(curve, i), gain(i), 0.01) << i;
    // A chord of h radians misses a sine by at most h²/8, so 10 radians need no more than 36 of them.
    EXPECT_LE(curve.size(), 37U);
}

} // namespace
} // namespace poise::test
