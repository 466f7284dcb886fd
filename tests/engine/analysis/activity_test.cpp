#include "engine/analysis/activity.h"

#include <gmock/gmock.h>

namespace poise::test {
namespace {

std::vector<float> runsOf(std::initializer_list<std::pair<std::size_t, float>> runs) {
    std::vector<float> powers;
    for (const auto& run : runs) powers.insert(powers.end(), run.first, run.second);
    return powers;
}

TEST(PlayingThreshold, IsTheRelativeGateOfBs1770OnASteadySound) {
    EXPECT_NEAR(playingThreshold(runsOf({{200, 0.5F}})), 0.05, 1e-9);
    EXPECT_NEAR(playingThreshold(runsOf({{200, 0x1p-31F}})) * 0x1p30, 0.05, 1e-9);
}

TEST(PlayingThreshold, KeepsOutBleedThatTheRelativeGateWouldAdmit) {
    // The mean of all is 0.145, so BS.1770 would gate at 0.0145, under the bleed.
    EXPECT_NEAR(playingThreshold(runsOf({{100, 1.0F}, {900, 0.05F}})), 0.1, 1e-6);
}

TEST(PlayingThreshold, ComesDownAsFarAsQuieterPlayingLeads) {
    // With the second run admitted the gate is 0.02, which admits the third.
    EXPECT_NEAR(playingThreshold(runsOf({{100, 1.0F}, {1600, 0.15F}, {300, 0.05F}})), 0.1 * (100 + 240 + 15) / 2000,
                1e-6);
}

TEST(PlayingThreshold, TakesARarePeakForAnAccidentUnlessTheInstrumentIsStruckRarely) {
    const auto powers = runsOf({{10, 100.0F}, {990, 1.0F}});
    EXPECT_NEAR(playingThreshold(powers, RarePeaks::areAccidents), 0.1 * (1000 + 990) / 1000, 1e-6);
    EXPECT_NEAR(playingThreshold(powers, RarePeaks::areTheMusic), 10.0, 1e-6);
}

TEST(PlayingThreshold, IsZeroForSilence) {
    EXPECT_EQ(playingThreshold(runsOf({{50, 0.0F}})), 0.0);
    EXPECT_EQ(playingThreshold({}), 0.0);
}

} // namespace
} // namespace poise::test
