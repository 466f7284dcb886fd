#include "engine/balance/solve.h"
#include "engine/job/job.h"
#include "tests/engine/balance/made_up_features.h"

#include <gmock/gmock.h>

namespace poise::test {
namespace {

/// A target of 0 LU lies at -23 LUFS, so the gains that meet these targets are +14, -13 and -3 dB.
class SolverTest : public testing::Test, public MadeUpSong {
public:
    SolverTest() {
        add("Vox", "lead_vocal", -40, 20, 60);
        add("Gtr 1", "guitar", -20);
        add("Gtr 2", "guitar", -30);
        add("Spare", "guitar", -90);
    }

    /// Solves, and returns what the gains then achieve.
    std::vector<TrackBalance> expectGains(const std::vector<double>& expectedDb) {
        const auto playing = activity();
        Solver solver(session, features, playing, {{-3.0}, {-10.0}, {-10.0}, {}}, job);
        solver.solve(std::nullopt);
        EXPECT_FALSE(solver.solve(5.0)) << "A linear model's balance does not depend on the master.";
        std::vector<double> gainsDb;
        for (const Track& track : session.tracks) gainsDb.push_back(track.gainDb);
        EXPECT_THAT(gainsDb, testing::Pointwise(testing::DoubleNear(0.006), expectedDb));
        return solver.assess(5.0);
    }

    Job job{1};
};

TEST_F(SolverTest, MeetsEachTargetAndPullsASilentTrackDown) {
    const auto balance = expectGains({14.0, -13.0, -3.0, -96.0});
    EXPECT_NEAR(balance[0].achievedLu.value(), -3.0, 0.01);
    EXPECT_TRUE(balance[3].silent());
    EXPECT_TRUE(job.warnings.empty());
}

TEST_F(SolverTest, AUsersTargetMovesOneFaderAndAMuteMovesNone) {
    session.setTarget("Gtr 1", -4.0);
    session.track("Gtr 2").muted = true;
    expectGains({14.0, -7.0, -3.0, -96.0});
}

TEST_F(SolverTest, AnAmountGoesPartOfTheWay) {
    session.amount = 0.5;
    EXPECT_NEAR(expectGains({7.0, -6.5, -1.5, -48.0})[0].achievedLu.value(), -10.0, 0.01);
}

TEST_F(SolverTest, TheRestOfAGroupMakesUpForALockedFaderByAtMostHalfItsPower) {
    Track& locked = session.track("Gtr 1");
    locked.locked = true;
    locked.gainDb = -12.0;
    expectGains({14.0, -12.0, -3.0 + 10.0 * std::log10(2.0 - std::pow(10.0, 0.1)), -96.0});
    locked.gainDb = 0.0;
    expectGains({14.0, 0.0, -6.01, -96.0});
}

} // namespace
} // namespace poise::test
