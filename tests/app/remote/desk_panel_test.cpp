#include "tests/app/remote/desk_fixture.h"

namespace poise::test {
namespace {

using testing::HasSubstr;

/// Four talkers with their faders at 0 dB.
class DeskPanelTest : public DeskFixture {
protected:
    void startPanel(std::size_t talkers = 4) {
        std::vector<std::string> names;
        for (std::size_t i = 1; i <= talkers; ++i) names.push_back("Talker " + std::to_string(i));
        Session session = held(stageSession(names));
        session.mode = MixMode::speech;
        for (Track& track : session.tracks) track.role = findRole("speech");
        start(session);
    }

    /// The first talks, so the others are as far down as they go.
    void startTalk() {
        startPanel();
        playing[1] = phrasing(2, -25, 1);
        runFor(1);
        ASSERT_NEAR(desk.faderDb(4), -9.0, stepDb);
    }

    /// Every share changes in every step, so that Poise is always about to write.
    void keepSharesMoving() {
        inPlaceOfTheLaw = [step = 0](std::vector<ChannelReading>& readings) mutable {
            ++step;
            for (ChannelReading& reading : readings) reading.shareDb = -0.2 * (step % 41);
        };
    }

    void expectAllAt(double db) {
        desk.catchUp();
        for (const int channel : {1, 2, 3, 4}) EXPECT_NEAR(desk.faderDb(channel), db, stepDb) << channel;
    }
};

/// Of writes, moves and answers that cross, where it matters whether the desk echoes.
class DeskCrossingTest : public DeskPanelTest {};

TEST_P(DeskPanelTest, NoTalkerIsTakenMoreThan9DbDown) {
    startTalk();
    EXPECT_NEAR(desk.faderDb(1), 0.0, 0.5);
    EXPECT_LT(show->readings().channels[3].shareDb, -20.0);
    runFor(3, [this] { ASSERT_GT(desk.faderDb(2), -9.0 - stepDb); });
    EXPECT_EQ(news, "");
}

TEST_P(DeskPanelTest, WhoeverTakesAFaderThatIsSharedDownIsToldItsOpenLevel) {
    startTalk();
    desk.moveFader(2, 0.575F);
    runFor(0.5);
    EXPECT_NEAR(link->faderDb(2), -7.0, stepDb);
    EXPECT_THAT(news, HasSubstr("its open level was 0.0 dB"));
}

TEST_P(DeskPanelTest, AFrozenPanelStillGetsItsShares) {
    startTalk();
    show->setFrozen(true);
    inPlaceOfTheLaw = [](std::vector<ChannelReading>& readings) {
        for (ChannelReading& reading : readings) reading.shareDb = -6.0;
    };
    runFor(0.1);
    expectAllAt(-6.0);
}

TEST_P(DeskPanelTest, LeavingPutsTheFadersBackThoughPacketsAreLost) {
    for (const int lost : {0, 3}) {
        startTalk();
        desk.loseNextWrites(lost);
        link.reset();
        expectAllAt(0.0);
    }
    EXPECT_EQ(news, "");
}

TEST_P(DeskPanelTest, LeavingUndoesWhatTheLawDidToAHeldTalker) {
    startPanel();
    inPlaceOfTheLaw = [](std::vector<ChannelReading>& readings) {
        for (ChannelReading& reading : readings) reading = {};
    };
    runFor(0.5);
    inPlaceOfTheLaw = [](std::vector<ChannelReading>& readings) {
        for (ChannelReading& reading : readings) reading = {.faderDb = -2.0};
    };
    runFor(1);
    expectAllAt(-2.0);
    link->leave();
    expectAllAt(0.0);
}

TEST_P(DeskCrossingTest, LeavingSparesAFaderThatHasJustBeenPulledDown) {
    desk.refuseSubscriptions();
    startTalk();
    desk.moveFader(2, 0.25F);
    link->leave();
    desk.catchUp();
    EXPECT_NEAR(desk.faderDb(2), -30.0, stepDb);
    EXPECT_NEAR(desk.faderDb(3), 0.0, stepDb);
}

TEST_P(DeskPanelTest, LeavingADeskThatHasFallenSilentStillTriesAndSaysSo) {
    startTalk();
    desk.setNetwork(MockDesk::Network::losesAnswers);
    runFor(0.5);
    link->leave();
    expectAllAt(0.0);
    EXPECT_THAT(news, HasSubstr("did not confirm"));
}

TEST_P(DeskPanelTest, ADeskThatStopsAnsweringIsSentTheRestingPositions) {
    startTalk();
    desk.setNetwork(MockDesk::Network::losesAnswers);
    runFor(1);
    desk.loseNextWrites(4);
    runFor(2);
    expectAllAt(0.0);
    EXPECT_THAT(news, HasSubstr("may be left up to 9 dB down"));

    desk.setNetwork(MockDesk::Network::whole);
    runFor(2);
    EXPECT_NEAR(desk.faderDb(4), -9.0, stepDb);
    EXPECT_EQ(timesTold("was moved"), 0U) << news;
}

TEST_P(DeskPanelTest, TheFadersAreOpenWhileThereIsNoAudio) {
    startTalk();
    audioIsLost = true;
    runFor(0.6);
    expectAllAt(0.0);
    audioIsLost = false;
    runFor(0.5);
    EXPECT_NEAR(desk.faderDb(4), -9.0, stepDb);
    EXPECT_EQ(timesTold("no audio"), 1U);
}

TEST_P(DeskPanelTest, AMutedTalkersFaderIsNotLeftDown) {
    startTalk();
    desk.set(oscPacket("/ch/04/mix/on", 0));
    runFor(0.2);
    EXPECT_NEAR(desk.faderDb(4), 0.0, stepDb);
}

TEST_P(DeskCrossingTest, TheEngineerWinsWithOrWithoutASubscription) {
    for (const bool refused : {true, false}) {
        SCOPED_TRACE(refused);
        news.clear();
        desk.refuseSubscriptions(refused);
        for (int channel = 1; channel <= 8; ++channel) desk.moveFader(channel, 0.75F);
        startPanel(8);
        keepSharesMoving();
        runFor(1);
        for (int channel = 1; channel <= 8; ++channel) {
            desk.moveFader(channel, 0.25F);
            // At worst, a write crosses it two steps later. It takes a step to learn of each, and then to undo it.
            runFor(4 * stepSeconds);
            EXPECT_NEAR(desk.faderDb(channel), -30.0, stepDb) << channel;
            runFor(stepSeconds); // So that the moves fall at every phase of the writes.
        }
        runFor(2);
        link.reset();
        for (int channel = 1; channel <= 8; ++channel) EXPECT_NEAR(desk.faderDb(channel), -30.0, stepDb) << channel;
        EXPECT_EQ(timesTold("was moved on the desk"), 8U);
        EXPECT_EQ(timesTold("does not announce its changes"), refused ? 1U : 0U);
    }
}

TEST_P(DeskCrossingTest, APoorNetworkIsNotTakenForAPerson) {
    startPanel();
    desk.setNetwork(MockDesk::Network::poor);
    keepSharesMoving();
    runFor(30);
    EXPECT_GT(desk.writes().at("/ch/01/mix/fader"), 30 * 25 / 2);
    EXPECT_EQ(news, "");
    desk.setNetwork(MockDesk::Network::whole);
    runFor(0.2);
    link->leave();
    expectAllAt(0.0);
}

TEST_P(DeskCrossingTest, ASlowPullEndsWhereTheHandLeftIt) {
    desk.refuseSubscriptions();
    startPanel();
    keepSharesMoving();
    runFor(1);
    for (int step = 0; step <= 40; ++step) {
        desk.moveFader(1, 0.7F - 0.005F * static_cast<float>(step));
        runFor(stepSeconds);
    }
    runFor(1);
    EXPECT_NEAR(desk.faderDb(1), -10.0, stepDb);
}

TEST_P(DeskPanelTest, ATalkerWhoIsSilencedOnTheDeskTakesNoShare) {
    desk.set(oscPacket("/ch/01/grp/dca", 0b1000'0100));
    desk.set(oscPacket("/ch/01/grp/mute", 0b10));
    const std::vector<std::pair<std::string, std::string>> ways{
        {oscPacket("/dca/3/fader", 0.0F), oscPacket("/dca/3/fader", 0.5F)},
        {oscPacket("/dca/8/on", 0), oscPacket("/dca/8/on", 1)},
        {oscPacket("/config/mute/2", 1), oscPacket("/config/mute/2", 0)}};
    startTalk();
    for (const auto& way : ways) {
        desk.set(way.first);
        runFor(0.5);
        EXPECT_NEAR(desk.faderDb(4), 10.0 * std::log10(1.0 / 3.0), stepDb);
        EXPECT_EQ(link->snapshotOf(*show).tracks[0].channel.state, ChannelState::automatic);
        desk.set(way.second);
        runFor(0.5);
        EXPECT_NEAR(desk.faderDb(4), -9.0, stepDb);
    }
    EXPECT_FALSE(desk.writes().contains("/ch/01/mix/on"));
    EXPECT_EQ(timesTold("\"Talker 1\" is silenced by a DCA"), 1U);
}

TEST_P(DeskPanelTest, ADcaThatIsAssignedInMidShowIsFoundWithoutASubscription) {
    desk.refuseSubscriptions();
    desk.set(oscPacket("/dca/2/on", 0));
    startTalk();
    desk.set(oscPacket("/ch/01/grp/dca", 0b10));
    runFor(1.5);
    EXPECT_EQ(stateOf(0), ChannelState::muted);
}

TEST_P(DeskPanelTest, ATalkerWhoIsSwitchedOnWithinAMutedGroupSharesAgain) {
    desk.set(oscPacket("/ch/01/grp/mute", 1));
    desk.set(oscPacket("/config/mute/1", 1));
    desk.set(oscPacket("/ch/01/mix/on", 0));
    startPanel();
    runFor(0.2);
    desk.set(oscPacket("/ch/01/mix/on", 1));
    runFor(0.2);
    EXPECT_EQ(stateOf(0), ChannelState::automatic);
}

TEST_P(DeskPanelTest, TalkersWhoAreLinkedInMidShowAreOpenAndManual) {
    startTalk();
    desk.link(3);
    runFor(1);
    show->setState(3, ChannelState::automatic);
    runFor(1);
    for (const int channel : {3, 4}) EXPECT_NEAR(desk.faderDb(channel), 0.0, stepDb);
    EXPECT_EQ(stateOf(2), ChannelState::manual);
    EXPECT_EQ(stateOf(3), ChannelState::manual);
    EXPECT_EQ(timesTold("so both are manual"), 1U);
    EXPECT_EQ(timesTold("stays manual"), 1U);
    EXPECT_EQ(timesTold("was moved"), 0U) << news;

    desk.set(oscPacket("/config/chlink/3-4", 0));
    runFor(0.1);
    show->setState(3, ChannelState::automatic);
    runFor(1);
    EXPECT_NEAR(desk.faderDb(3), 0.0, stepDb);
    EXPECT_NEAR(desk.faderDb(4), -9.0, stepDb);
}

INSTANTIATE_TEST_SUITE_P(Desk, DeskPanelTest, testing::Values(MockDesk::Echo::none), echoName);
INSTANTIATE_TEST_SUITE_P(Desk, DeskCrossingTest, eitherEcho(), echoName);

} // namespace
} // namespace poise::test
