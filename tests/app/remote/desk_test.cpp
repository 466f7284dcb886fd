#include "app/remote/desk_law.h"
#include "app/remote/desk_link.h"
#include "tests/helpers/files.h"
#include "tests/helpers/mock_desk.h"
#include "tests/helpers/stage.h"

#include <gmock/gmock.h>

namespace poise::test {
namespace {

using testing::HasSubstr;

TEST(DeskLaw, IsThatOfTheX32) {
    for (const auto& [db, f] :
         std::map<double, double>{{10, 1}, {0, 0.75}, {-10, 0.5}, {-30, 0.25}, {-60, 0.0625}, {-90, 0}})
        EXPECT_EQ(deskPositionFor(db), std::lround(1023 * f)) << db;
    for (int position = 0; position <= 1023; ++position) ASSERT_EQ(deskPositionFor(deskDbAt(position)), position);
}

/// Three 1 kHz tones, whose faders belong at -10, -4 and +4 dB. Time is simulated, so no test waits for a timeout.
class DeskTest : public testing::TestWithParam<MockDesk::Echo> {
protected:
    void start() {
        link.emplace(DeskKind::x32, desk.host(), Sockets{1, 2, 3},
                     [this](const std::string& text) { news += text + '\n'; });
        Session session = stageSession({"Vox", "Guitar", "Bass"});
        session.tracks[0].muted = true; // The desk has it on, and that decides.
        link->adoptInto(session);
        show.emplace(session);
    }

    void runFor(double seconds) {
        const Audio audio{{sine(0.04, -10), sine(0.04, -16), sine(0.04, -24)}};
        for (long step = 0; step < std::lround(seconds / 0.04); ++step) {
            play(*show, audio);
            link->service(*show, now += std::chrono::milliseconds(40));
            desk.catchUp();
        }
    }

    ChannelState stateOf(std::size_t track) const { return show->session().tracks[track].channel.state; }

    MockDesk desk{GetParam()};
    std::optional<DeskLink> link;
    std::optional<Show> show;
    std::string news;
    DeskLink::Time now = std::chrono::steady_clock::now();
};

TEST_P(DeskTest, MovesTheFadersToTheBalanceAndThenKeepsQuiet) {
    start();
    runFor(1);
    EXPECT_THAT(desk.writes(), testing::IsEmpty()) << "it starts where the desk stands";
    runFor(11);
    EXPECT_NEAR(desk.faderDb(1), -10.0, 0.1);
    EXPECT_NEAR(desk.faderDb(2), -4.0, 0.1);
    EXPECT_NEAR(desk.faderDb(3), 4.0, 0.1);
    const auto writes = desk.writes();
    EXPECT_EQ(writes.size(), 3U);
    runFor(3);
    link.reset();
    desk.catchUp();
    EXPECT_EQ(desk.writes(), writes);
    EXPECT_EQ(news, "");
}

TEST_P(DeskTest, AFaderThatAPersonMovesIsTheirsUntilHandedBack) {
    start();
    runFor(2); // It is on its way down.
    desk.moveFader(1, 0.8F);
    runFor(8);
    EXPECT_NEAR(desk.faderDb(1), 2.0, 0.05);
    EXPECT_EQ(stateOf(0), ChannelState::manual);
    EXPECT_NEAR(show->readings().channels[0].gainDb(), 2.0, 0.05);
    EXPECT_NEAR(desk.faderDb(2), -4.0, 0.1);
    EXPECT_THAT(news, HasSubstr("\"Vox\" was moved on the desk"));

    show->setState(0, ChannelState::automatic);
    runFor(0.2);
    EXPECT_GT(desk.faderDb(1), -0.5) << "it does not jump";
    runFor(8);
    EXPECT_NEAR(desk.faderDb(1), -10.0, 0.1);
}

TEST_P(DeskTest, ALostLinkLeavesTheFadersAndIsTakenUpAgain) {
    start();
    runFor(2);
    desk.setUnplugged(true);
    const double leftDb = desk.faderDb(1);
    runFor(6);
    EXPECT_FALSE(link->linked());
    EXPECT_THAT(news, HasSubstr("lost the desk"));
    desk.moveFader(2, 0.25F);

    desk.setUnplugged(false);
    runFor(0.24);
    EXPECT_NEAR(desk.faderDb(1), leftDb, 2.5) << "it does not jump";
    runFor(5);
    EXPECT_NEAR(desk.faderDb(1), -10.0, 0.1);
    EXPECT_NEAR(desk.faderDb(2), -30.0, 0.1);
    EXPECT_EQ(stateOf(1), ChannelState::manual);
}

TEST_P(DeskTest, RespectsWhatTheEngineerHasPulledDownOrMuted) {
    desk.moveFader(1, 0.0F);
    desk.set(oscPacket("/ch/02/mix/on", 0));
    desk.moveFader(3, 0.25F);
    start();
    runFor(10);
    EXPECT_EQ(desk.writes().size(), 1U);
    EXPECT_EQ(stateOf(1), ChannelState::muted);
    EXPECT_NEAR(desk.faderDb(3), -30.0 + 12.0, 0.1) << "no more than the range above where it was found";

    desk.set(oscPacket("/ch/02/mix/on", 1));
    show->setState(2, ChannelState::muted);
    runFor(8);
    EXPECT_NEAR(desk.faderDb(2), -4.0, 0.1);
    EXPECT_FALSE(desk.isOn(3));
}

INSTANTIATE_TEST_SUITE_P(Desk, DeskTest, testing::Values(MockDesk::Echo::none, MockDesk::Echo::writes),
                         [](const auto& each) { return each.param == MockDesk::Echo::none ? "silent" : "echoing"; });

TEST(Desk, ThatDoesNotAnswerOrLacksAChannelIsAnError) {
    MockDesk desk(MockDesk::Echo::none);
    desk.setUnplugged(true);
    EXPECT_THAT(errorOf([&] { DeskLink(DeskKind::x32, desk.host(), {1}, {}); }),
                HasSubstr("no x32 answers at 127.0.0.1"));
    EXPECT_THAT(errorOf([&] { DeskLink(DeskKind::xair, desk.host(), {17}, {}); }), HasSubstr("has 16 channels"));
}

} // namespace
} // namespace poise::test
