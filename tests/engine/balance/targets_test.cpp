#include "engine/balance/targets.h"
#include "tests/engine/balance/made_up_features.h"

#include <gmock/gmock.h>

namespace poise::test {
namespace {

const double halfPowerDb = 10.0 * std::log10(0.5);

/// Its template has round numbers, and no limit on the accompaniment or range for the singer.
class PlanTargets : public testing::Test, public MadeUpSong {
public:
    PlanTargets() {
        session.mixTemplate = {};
        session.mixTemplate.sections = {{{Group::leadVocal}, {-3.0, -3.0}},
                                        {{Group::guitar}, {-6.0, -4.0}},
                                        {{Group::drums}, {-7.0, -7.0}},
                                        {{Group::keys}, {-6.0, -6.0}}};
        session.mixTemplate.eachOtherTrackLu = -20.0;
    }

    std::vector<Target> plan() const { return planTargets(session.tracks, session.mixTemplate, features, activity()); }

    void expectTargets(const std::vector<double>& expectedLu) const {
        std::vector<double> lu;
        for (const Target& target : plan()) lu.push_back(target.lu.value());
        EXPECT_THAT(lu, testing::Pointwise(testing::DoubleNear(0.01), expectedLu));
    }
};

TEST_F(PlanTargets, TracksThatPlayTogetherShareTheirGroupsTargetWhateverTheirLevels) {
    add("Vox", "lead_vocal", -40);
    add("Gtr 1", "guitar", -10);
    add("Gtr 2", "guitar", -50);
    add("Flute", "woodwind", -30);
    expectTargets({-3.0, -6.0 + halfPowerDb, -6.0 + halfPowerDb, -20.0});
}

TEST_F(PlanTargets, TracksThatNeverOverlapEachGetTheWholeTarget) {
    add("Verse", "lead_vocal", -20, 0, 30);
    add("Chorus", "lead_vocal", -30, 60, 100);
    expectTargets({-3.0, -3.0});
}

TEST_F(PlanTargets, TwoMicrophonesOnOneAmpAreOneInstrument) {
    add("Gtr1 DI", "guitar", -20);
    add("Gtr1 Mic", "guitar", -20);
    add("Gtr2", "guitar", -20);
    expectTargets({-4.0 + 2 * halfPowerDb, -4.0 + 2 * halfPowerDb, -4.0 + halfPowerDb}); // There is no singer.
}

TEST_F(PlanTargets, RolesDivideAGroupByTheirShares) {
    session.mixTemplate.sharesLu[findRole("hihat")] = -10.0;
    add("Kick", "kick", -20);
    add("Hat", "hihat", -20);
    const double kickLu = -7.0 - 10.0 * std::log10(1.1);
    expectTargets({kickLu, kickLu - 10.0});
}

TEST_F(PlanTargets, TheAccompanimentIsTurnedDownToItsLimit) {
    session.mixTemplate.accompanimentLimitLu = {-5.0, 0.0};
    add("Vox", "lead_vocal", -20);
    add("Gtr", "guitar", -20);
    add("Keys", "keys", -20);
    expectTargets({-3.0, -5.0 + halfPowerDb, -5.0 + halfPowerDb});
}

TEST_F(PlanTargets, ASilentTrackHasNoTargetAndTakesNoShare) {
    add("Gtr 1", "guitar", -20);
    add("Gtr 2", "guitar", -80);
    EXPECT_NEAR(plan()[0].lu.value(), -4.0, 0.01);
    EXPECT_FALSE(plan()[1].lu);
}

} // namespace
} // namespace poise::test
