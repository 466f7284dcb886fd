// The table of docs/live.md, on each song of the corpus that has a singer and a band.

#include "tests/helpers/process.h"
#include "tests/simulator/band_events.h"
#include "tests/simulator/panel.h"
#include "tests/simulator/service.h"

#include <gtest/gtest.h>

namespace poise::test {
namespace {

constexpr double boostLimitDb = 3.0 + 1e-6;

class EveryBand : public testing::TestWithParam<std::string> {
protected:
    void SetUp() override {
        if (!fs::exists(corpus() / GetParam())) GTEST_SKIP() << noCorpus;
        song = Band::of(corpus() / GetParam());
        passage = song.passage(passageSeconds);
    }

    Band song, passage;
};

TEST_P(EveryBand, KeepsItsSolosBalladsAndEndings) {
    EXPECT_LE(soloCutDb(passage), 1.5);
    const Ballad ballad = playBallad(passage);
    EXPECT_GE(ballad.softerLu, 6.0);
    EXPECT_LE(ballad.afterwardsLu, 2.0);
    EXPECT_LE(singerCutDb(passage), 3.0);
    for (const double dbPerSecond : {1.5, 5.0}) {
        const Fade fade = playFade(passage, dbPerSecond);
        EXPECT_LE(fade.raisedDb, 1.5) << dbPerSecond;
        EXPECT_LE(fade.afterwardsDb, 0.5) << dbPerSecond;
    }
    EXPECT_LE(driftErrorDb(passage, 60.0), 1.8);
}

TEST_P(EveryBand, IsNotMisledByBleed) {
    for (const double bleedDb : {-12.0, -6.0})
        for (const double bandDb : {0.0, 4.0})
            EXPECT_LE(errorAfterRestDb(passage, bleedDb, bandDb), 1.5) << bleedDb << " " << bandDb;
    for (const LateSinger& late : {checkLateSinger(passage), checkOneByOne(passage)}) {
        EXPECT_EQ(late.secondsHeardEarly, 0.0);
        EXPECT_LE(late.overshootDb, 3.0);
        EXPECT_TRUE(late.allHeard);
    }
}

TEST_P(EveryBand, IsSafeFromFeedback) {
    const BackingOff backing = backOff(passage);
    EXPECT_GT(backing.boostDb, 1.0);
    EXPECT_LE(backing.boostDb, boostLimitDb);
    EXPECT_EQ(backing.secondsUnstable, 0.0);
    for (const double excessDb : {0.5, 3.0, 10.0})
        for (const double hz : {250.0, 1000.0, 6300.0})
            EXPECT_LE(secondsToFindHowl(passage, hz, excessDb), 1.0) << excessDb << " dB over at " << hz;
    EXPECT_EQ(falseAlarmsIn(song), 0U);
    if (!isInstalled("espeak-ng")) GTEST_SKIP() << "espeak-ng is not installed";
    EXPECT_LE(talkBoostDb(passage), boostLimitDb);
}

TEST_P(EveryBand, SharesAStageWithTalkers) {
    EXPECT_LE(sungLossDb(passage), 0.5);
    if (!isInstalled("espeak-ng")) GTEST_SKIP() << "espeak-ng is not installed";
    for (const ServiceConditions& conditions : usualServices) {
        SCOPED_TRACE(conditions.bleedDb);
        const Service service = playService(song, conditions);
        EXPECT_LE(service.checkErrorLu, 1.0);
        EXPECT_LE(service.idleDb, -15.0);
        EXPECT_LE(service.talkLossDb, 0.5);
        EXPECT_LE(service.overBandLossDb, 2.0);
        EXPECT_LE(service.bandRaisedDb, 0.5);
    }
}

INSTANTIATE_TEST_SUITE_P(Stage, EveryBand, testing::ValuesIn(bandSongs()),
                         [](const auto& each) { return fs::path(each.param).filename().string(); });

} // namespace
} // namespace poise::test
