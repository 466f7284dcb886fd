#include "engine/balance/fader_search.h"

#include <gmock/gmock.h>

namespace poise::test {
namespace {

using Gains = FaderSearch::Vector;

Gains three(double a, double b, double c) {
    return Eigen::Vector3d(a, b, c);
}

/// The gains less the level of the sum of three tracks of equal power, as a master would leave them.
Gains atOneMixLevel(const Gains& gainsDb) {
    return gainsDb.array() - 10.0 * std::log10(Eigen::pow(10.0, gainsDb.array() / 10.0).sum());
}

/// How far the levels at the gains that were found are from the targets, against the first track.
Gains missesAfterSettling(FaderSearch& search, const Gains& targetsLu, const FaderSearch::Hear& hear) {
    search.settle(targetsLu, hear(search.gainsDb()), hear);
    const Gains misses = hear(search.gainsDb()) - targetsLu;
    return misses.array() - misses[0];
}

TEST(FaderSearch, FindsTheGainsWhenEachTrackHasASlopeOfItsOwn) {
    int hearings = 0;
    const auto hear = [&hearings](const Gains& gainsDb) -> Gains {
        ++hearings;
        return three(0.6, 1.0, 2.5).cwiseProduct(atOneMixLevel(gainsDb));
    };
    const Gains wantedDb = three(-9.0, 4.0, 0.0);
    FaderSearch search({Gains::Zero(3), Gains::Constant(3, 36.0), Gains::Ones(3), {}});
    EXPECT_LT(missesAfterSettling(search, hear(wantedDb).array() + 17.0, hear).lpNorm<Eigen::Infinity>(), 0.1);
    EXPECT_LT((atOneMixLevel(search.gainsDb()) - atOneMixLevel(wantedDb)).lpNorm<Eigen::Infinity>(), 0.2);
    EXPECT_LE(hearings, 15);
}

TEST(FaderSearch, AllowsForTracksThatMaskEachOther) {
    // Each track is masked by the next, and gains 2 LU more for each decibel that it gains on that one.
    Eigen::MatrixXd maskers(3, 3);
    maskers << 0, 1, 0, 0, 0, 1, 1, 0, 0;
    const auto hear = [&maskers](const Gains& gainsDb) -> Gains {
        return atOneMixLevel(gainsDb) + 2.0 * (gainsDb - maskers * gainsDb);
    };
    FaderSearch search({Gains::Zero(3), Gains::Constant(3, 36.0), Gains::Ones(3), maskers});
    EXPECT_LT(missesAfterSettling(search, hear(three(5.0, -2.0, 0.0)), hear).lpNorm<Eigen::Infinity>(), 0.1);
    EXPECT_NEAR(search.gainsDb()[0] - search.gainsDb()[1], 7.0, 0.05);
}

TEST(FaderSearch, ATargetOutOfReachStopsAtItsBoundAndCostsTheOthersNothing) {
    FaderSearch search({Gains::Zero(3), Gains::Constant(3, 10.0), Gains::Ones(3), {}});
    const Gains misses = missesAfterSettling(search, three(0.0, -2.0, 30.0), atOneMixLevel);
    EXPECT_NEAR(misses[1], 0.0, 0.1);
    EXPECT_NEAR(misses[2], -20.0, 0.5);
    EXPECT_TRUE(search.atBound(2));
    EXPECT_FALSE(search.atBound(1));
}

TEST(FaderSearch, LeavesATrackWithNoRangeWhereItIs) {
    FaderSearch search({three(0.0, 0.0, 6.0), three(36.0, 36.0, 0.0), Gains::Ones(3), {}});
    EXPECT_NEAR(missesAfterSettling(search, three(0.0, -5.0, -40.0), atOneMixLevel)[1], 0.0, 0.1);
    EXPECT_EQ(search.gainsDb()[2], 6.0);
}

} // namespace
} // namespace poise::test
