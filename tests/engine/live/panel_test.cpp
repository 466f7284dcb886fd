#include "tests/simulator/panel.h"

#include "tests/helpers/process.h"
#include "tests/helpers/stage.h"
#include "tests/simulator/performance.h"

#include <gmock/gmock.h>

namespace poise::test {
namespace {

/// Each of the four has spoken in the sound check.
class CheckedPanel : public testing::Test {
protected:
    void SetUp() override {
        if (!isInstalled("espeak-ng")) GTEST_SKIP() << "espeak-ng is not installed";
        for (std::size_t seat = 0; seat < Panel::seats; ++seat) panel.talk(seat);
        panel.pause(0.5);
        checkSeconds = panel.seconds();
    }

    Performance meet(const Session& session = Panel::session(),
                     const std::function<void(Show&, double)>& onFrame = {}) {
        panel.pause(0.5);
        return perform(session, panel.microphones(-65.0), checkSeconds, {}, onFrame);
    }

    /// Its mean share of the power.
    static double shareDb(const Performance& show, std::size_t seat, std::pair<double, double> time) {
        constexpr int steps = 100;
        double sum = 0.0;
        for (int i = 0; i < steps; ++i)
            sum += dbToPower(show.at(std::lerp(time.first, time.second, i / 100.0), seat).shareDb);
        return powerToDb(sum / steps);
    }

    Panel panel;
    double checkSeconds = 0.0;
};

TEST_F(CheckedPanel, AMicrophoneThatNobodyChecksIsNoHotterThanItsNeighbours) {
    EXPECT_LE(uncheckedMicrophoneDb(), 0.0);
}

TEST_F(CheckedPanel, ANewTalkerIsLevelledWithinTheLimits) {
    for (int turn = 0; turn < 2; ++turn) {
        panel.talk(0, 6.0);
        panel.talk(1, -6.0);
        panel.talk(2, -2.0);
    }
    panel.talk(3);
    const Performance show = meet();
    const double end = panel.seconds() - 0.1;
    EXPECT_NEAR(show.rideDb(end, 0), -6.0, 1.5);
    EXPECT_NEAR(show.rideDb(end, 1), 3.0, 0.3);
    EXPECT_NEAR(show.rideDb(end, 2), 2.0, 1.5);
    EXPECT_NEAR(show.rideDb(end, 3), 0.0, 1.5);
}

TEST_F(CheckedPanel, FreezingAndBypassingLeaveEveryTalkerAnEvenShare) {
    const auto turn = panel.talk(0, 6.0);
    panel.talk(0, 6.0);
    const double later = turn.second + 5.0;
    for (const auto set : {&Show::setFrozen, &Show::setBypassed}) {
        const Performance show = meet(Panel::session(), [&](Show& each, double seconds) {
            if (std::abs(seconds - turn.second + 1.0) < 0.005) (each.*set)(true);
        });
        EXPECT_LT(shareDb(show, 1, {turn.first + 0.3, turn.first + 2.0}), -10.0);
        for (std::size_t seat = 0; seat < Panel::seats; ++seat)
            EXPECT_NEAR(show.at(turn.second - 0.8, seat).shareDb, -6.02, 0.01) << seat;
        if (set == &Show::setFrozen)
            EXPECT_LT(show.rideDb(later, 0), -4.0);
        else
            EXPECT_NEAR(show.rideDb(later, 0), 0.0, 0.3);
    }
}

TEST_F(CheckedPanel, TheChairTalksOverTheOthersAndOnlyThen) {
    const auto turn = panel.talk(1, 3.0);
    const auto both = panel.interrupt(0);
    const Performance equal = meet();
    EXPECT_GT(shareDb(equal, 1, both), -5.0);

    Session session = Panel::session();
    session.tracks[0].channel.chair = true;
    const Performance chaired = meet(session);
    EXPECT_LT(shareDb(chaired, 1, {both.first + 0.3, both.second}), -10.0);
    EXPECT_GT(shareDb(chaired, 0, {both.first + 0.3, both.second}), -0.5);
    const std::pair alone{turn.first, both.first};
    EXPECT_NEAR(shareDb(chaired, 1, alone), shareDb(equal, 1, alone), 0.1);
}

} // namespace
} // namespace poise::test
