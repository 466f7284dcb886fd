#include "engine/listening/statistics/distributions.h"

#include <gtest/gtest.h>

#include <cmath>
#include <tuple>

// The tabulated values are from SciPy 1.14.1: t.isf, chi2.sf and studentized_range.sf with infinite freedom.
namespace poise::test {
namespace {

TEST(Statistics, IntervalsFollowStudentsT) {
    for (const auto& [freedom, t] : {std::pair(1.0, 12.7062047364),
                                     {2.0, 4.3026527297},
                                     {5.0, 2.5705818356},
                                     {19.0, 2.0930240544},
                                     {1000.0, 1.9623390808}}) {
        const statistics::Interval interval = statistics::intervalAround(10.0, 2.0, freedom);
        EXPECT_NEAR(interval.low, 10.0 - 2.0 * t, 1e-9 * t) << freedom;
        EXPECT_NEAR(interval.high, 10.0 + 2.0 * t, 1e-9 * t) << freedom;
    }
}

TEST(Statistics, ChiSquaredTailMatchesSciPy) {
    for (const auto& [value, freedom, tail] : {std::tuple(0.0, 1.0, 1.0),
                                               {0.5, 1.0, 0.47950012218695337},
                                               {10.0, 4.0, 0.04042768199451279},
                                               {30.0, 11.0, 0.0015845952573066058},
                                               {200.0, 7.0, 1.147781224014262e-39}})
        EXPECT_NEAR(statistics::chiSquaredTail(value, freedom), tail, 1e-12 * tail) << value;
    EXPECT_EQ(statistics::chiSquaredTail(230'000.0, 23.0), 0.0); // The largest test, with every listener agreeing.
}

TEST(Statistics, NormalRangeTailMatchesSciPy) {
    for (const auto& [range, count, tail] : {std::tuple(0.0, 4U, 1.0),
                                             {0.5, 3U, 0.933421945135287},
                                             {3.314, 3U, 0.05004414040611005},
                                             {2.0, 5U, 0.6184494805509919},
                                             {4.474, 10U, 0.050013241593053315},
                                             {7.0, 12U, 4.7641150018207234e-05},
                                             {5.0, 100U, 0.47854770644698774}})
        EXPECT_NEAR(statistics::normalRangeTail(range, count), tail, 1e-9 * tail) << range;
}

// The difference of two standard normal values is normal, with a variance of 2.
TEST(Statistics, TheRangeOfTwoHoldsFarIntoTheTail) {
    for (const double range : {1e-9, 0.1, 1.0, 5.0, 15.0, 40.0, 500.0}) {
        const double tail = std::erfc(range / 2.0);
        EXPECT_NEAR(statistics::normalRangeTail(range, 2), tail, 1e-12 * tail) << range;
    }
}

} // namespace
} // namespace poise::test
