#include "app/remote/desk_law.h"
#include "tests/app/remote/desk_fixture.h"
#include "tests/helpers/files.h"

namespace poise::test {
namespace {

using testing::HasSubstr;

TEST(DeskLaw, IsThatOfTheX32) {
    for (const auto& [db, f] :
         std::map<double, double>{{10, 1}, {0, 0.75}, {-10, 0.5}, {-30, 0.25}, {-60, 0.0625}, {-90, 0}})
        EXPECT_EQ(deskPositionFor(db), std::lround(1023 * f)) << db;
    for (int position = 0; position <= 1023; ++position) ASSERT_EQ(deskPositionFor(deskDbAt(position)), position);
}

/// Three 1 kHz tones, whose faders belong at -10, -4 and -2 dB.
class DeskTest : public DeskFixture {
protected:
    DeskTest() { playing = {{1, sine(0.02, -10)}, {2, sine(0.02, -16)}, {3, sine(0.02, -18)}}; }

    static Session band() { return stageSession({"Vox", "Guitar", "Bass DI"}); }

    /// The core wants every fader here, except one that is not automatic or has been held.
    void wantFadersAt(double db) {
        playing.clear();
        inPlaceOfTheLaw = [this, db](std::vector<ChannelReading>& readings) {
            for (std::size_t i = 0; i < readings.size(); ++i)
                if (stateOf(i) != ChannelState::manual)
                    readings[i].restDb = readings[i].faderDb = show->controls().channels[i].heldGainDb.value_or(db);
        };
    }

    /// The first channel has howled, and the core holds it under a ceiling.
    void howl(double ceilingDb, double feedbackDb) {
        inPlaceOfTheLaw = [ceilingDb, feedbackDb](std::vector<ChannelReading>& readings) {
            ChannelReading& reading = readings[0];
            reading.howls = 1;
            reading.ceilingDb = ceilingDb;
            reading.faderDb = ceilingDb - reading.preampDb;
            reading.feedbackDb = feedbackDb;
        };
    }
};

TEST_P(DeskTest, MovesTheFadersToTheBalanceAndThenKeepsQuiet) {
    Session session = band();
    session.tracks[0].muted = true; // The desk has it on, and that decides.
    start(session);
    runFor(1);
    EXPECT_THAT(desk.writes(), testing::IsEmpty()) << "it starts where the desk stands";
    runFor(11);
    EXPECT_NEAR(desk.faderDb(1), -10.0, 0.1);
    EXPECT_NEAR(desk.faderDb(2), -4.0, 0.1);
    EXPECT_NEAR(desk.faderDb(3), -2.0, 0.1);
    const auto writes = desk.writes();
    EXPECT_EQ(writes.size(), 3U);
    runFor(3);
    link.reset();
    desk.catchUp();
    EXPECT_EQ(desk.writes(), writes);
    EXPECT_EQ(news, "");
}

TEST_P(DeskTest, AGroupAndASceneReachTheDeskAndALinkLeavesAHandAlone) {
    start(held(band()));
    runFor(1);
    show->storeScene("first");
    show->setGroupFader(Group::guitar, -6.0);
    show->setGroupMuted(Group::bass, true);
    runFor(3);
    EXPECT_NEAR(desk.faderDb(2), -6.0, stepDb);
    EXPECT_FALSE(desk.isOn(3));
    show->recallScene("first");
    runFor(3);
    EXPECT_NEAR(desk.faderDb(2), 0.0, stepDb);
    EXPECT_TRUE(desk.isOn(3));

    show->setLink(2, 1);
    desk.moveFader(2, 0.5F);
    runFor(2);
    EXPECT_NEAR(desk.faderDb(2), -10.0, stepDb);
    EXPECT_NEAR(desk.faderDb(3), 0.0, stepDb);
}

TEST_P(DeskTest, AfterACrashATalkerComesBackUpButAFaderThatWasMovedStays) {
    start(held(stageSession({"Vox", "Guitar", "Pastor"})));
    playing.erase(3);
    runFor(4);
    ASSERT_NEAR(desk.faderDb(3), DeskFader::lowestShareDb, stepDb);
    Session session = link->snapshotOf(*show);
    ShowProgress progress = show->progress();
    link.reset();
    desk.catchUp();
    // The link has put the talker back, which a crash would not have done.
    desk.moveFader(3, 0.525F);
    desk.moveFader(2, 0.5F);

    link.emplace(DeskKind::x32, desk.host(), Sockets{1, 2, 3}, [](const std::string&) {});
    link->resumeInto(session, progress);
    show.emplace(session, progress);
    playing.clear();
    runFor(6);
    EXPECT_NEAR(desk.faderDb(3), 0.0, 2.0 * stepDb);
    EXPECT_NEAR(desk.faderDb(2), -10.0, stepDb);
}

TEST_P(DeskTest, AHeldMixStaysAsItWasFound) {
    desk.moveFader(2, 0.3F);
    desk.moveFader(3, 0.9F);
    Session session = held(band());
    session.mainMix.masterDb = -5.0;
    session.tracks[1].channel.levelLufs = -19.0; // From a sound check, which had it at +2 dB.
    session.tracks[1].gainDb = 7.0;
    start(session);
    runFor(10);
    EXPECT_TRUE(show->readings().channels[0].levelLufs) << "it has been heard";
    link.reset();
    desk.catchUp();
    EXPECT_THAT(desk.writes(), testing::IsEmpty());
    EXPECT_EQ(news, "");
}

TEST_P(DeskTest, AFaderThatAPersonMovesIsTheirsAndIsHandedBackWhereTheyLeftIt) {
    start(band());
    runFor(2); // It is on its way down.
    desk.moveFader(1, 0.8F);
    runFor(8);
    EXPECT_NEAR(desk.faderDb(1), 2.0, 0.05);
    EXPECT_EQ(stateOf(0), ChannelState::manual);
    EXPECT_NEAR(show->readings().channels[0].gainDb(), 2.0, 0.05);
    EXPECT_NEAR(desk.faderDb(2), -4.0, 0.1);
    EXPECT_EQ(news, "\"Vox\" was moved on the desk, and is manual until handed back\n");

    show->setState(0, ChannelState::automatic);
    runFor(8, [this] { ASSERT_NEAR(desk.faderDb(1), 2.0, 0.1); });
    EXPECT_EQ(stateOf(0), ChannelState::automatic);

    show->setTarget(0, 0, std::nullopt);
    runFor(8);
    EXPECT_NEAR(desk.faderDb(1), -10.0, 0.1);
}

TEST_P(DeskTest, AFaderThatIsMovedWhileMutedIsHandedBackThereToo) {
    start(held(band()));
    runFor(4);
    desk.set(oscPacket("/ch/01/mix/on", 0));
    runFor(0.2);
    desk.moveFader(1, 0.375F);
    runFor(0.2);
    show->setState(0, ChannelState::automatic);
    runFor(8, [this] { ASSERT_NEAR(desk.faderDb(1), -20.0, 0.15); });
    EXPECT_TRUE(desk.isOn(1));
}

TEST_P(DeskTest, AManualFaderGoesWherePoisesUserSetsIt) {
    start(held(band()));
    runFor(0.2);
    show->setFader(0, 8.0);
    runFor(0.1);
    EXPECT_NEAR(desk.faderDb(1), 8.0, stepDb);
    show->setMaster(0, -2.0);
    runFor(0.1);
    EXPECT_NEAR(desk.faderDb(1), 6.0, stepDb);
}

TEST_P(DeskTest, ALostLinkLeavesTheFadersAndIsTakenUpAgain) {
    start(band());
    runFor(2);
    desk.setNetwork(MockDesk::Network::unplugged);
    const double leftDb = desk.faderDb(1);
    runFor(6);
    EXPECT_FALSE(link->linked());
    EXPECT_THAT(news, HasSubstr("lost the desk"));
    desk.moveFader(2, 0.25F);

    desk.setNetwork(MockDesk::Network::whole);
    runFor(0.12);
    EXPECT_NEAR(desk.faderDb(1), leftDb, 2.5) << "it does not jump";
    runFor(5);
    EXPECT_NEAR(desk.faderDb(1), -10.0, 0.1);
    EXPECT_NEAR(desk.faderDb(2), -30.0, 0.1);
    EXPECT_EQ(stateOf(0), ChannelState::automatic);
    EXPECT_EQ(stateOf(1), ChannelState::manual);
    EXPECT_EQ(timesTold("does not announce"), 0U);
}

TEST_P(DeskTest, ALostWriteIsSentAgain) {
    start(held(band()));
    runFor(0.2);
    desk.loseNextWrites(2);
    show->setFader(0, -6.0);
    show->setState(1, ChannelState::muted);
    runFor(1);
    EXPECT_NEAR(desk.faderDb(1), -6.0, stepDb);
    EXPECT_FALSE(desk.isOn(2));
    EXPECT_EQ(news, "");

    desk.loseNextWrites(100);
    show->setState(2, ChannelState::muted);
    runFor(1);
    EXPECT_EQ(timesTold("did not confirm the mute switch of channel 3"), 1U);
    EXPECT_EQ(stateOf(2), ChannelState::automatic) << "as it is on the desk";
}

TEST_P(DeskTest, RespectsWhatTheEngineerHasPulledDownOrMuted) {
    desk.moveFader(1, 0.0F);
    desk.set(oscPacket("/ch/02/mix/on", 0));
    start(band());
    runFor(10);
    EXPECT_EQ(desk.writes().size(), 1U);
    EXPECT_EQ(stateOf(0), ChannelState::manual);
    EXPECT_EQ(stateOf(1), ChannelState::muted);

    desk.set(oscPacket("/ch/02/mix/on", 1));
    show->setState(2, ChannelState::muted);
    runFor(8);
    EXPECT_NEAR(desk.faderDb(2), -4.0, 0.1);
    EXPECT_FALSE(desk.isOn(3));
}

TEST_P(DeskTest, RaisesAMicrophoneBy3DbAndADiBy6AndSaysSoOnce) {
    for (const int channel : {1, 2, 3}) desk.moveFader(channel, 0.375F);
    Session session = band();
    session.tracks[1].channel.levelLufs = -19.0; // From a sound check.
    session.tracks[1].gainDb = -12.0;
    start(session);
    wantFadersAt(0.0);
    runFor(10);
    EXPECT_NEAR(desk.faderDb(1), -20.0 + 3.0, stepDb);
    EXPECT_NEAR(desk.faderDb(2), -12.0 + 3.0, stepDb);
    EXPECT_NEAR(desk.faderDb(3), -20.0 + 6.0, stepDb);
    EXPECT_EQ(timesTold("\"Vox\" stays under its target, as its fader may not rise above -17.0 dB"), 1U) << news;
    EXPECT_NEAR(link->snapshotOf(*show).tracks[0].gainDb, -17.0, stepDb) << "a saved session is no way around it";
}

TEST_P(DeskTest, ARangeThatIsGivenIsTheLimit) {
    desk.moveFader(1, 0.25F);
    Session session = band();
    session.riding.rangeIsGiven = true;
    start(session);
    wantFadersAt(0.0);
    runFor(3);
    EXPECT_NEAR(desk.faderDb(1), -30.0 + 12.0, 0.1);
}

TEST_P(DeskTest, AFaderAtItsLimitStaysThereWhenItIsMadeManualOrHeld) {
    for (const int channel : {1, 2}) desk.moveFader(channel, 0.375F);
    start(band());
    wantFadersAt(0.0);
    runFor(2);
    show->setState(0, ChannelState::manual);
    runFor(1);
    EXPECT_NEAR(desk.faderDb(1), -17.0, stepDb);
    show->setFader(0, show->faderDb(0) + 1.0);
    show->holdMix();
    runFor(3);
    EXPECT_NEAR(desk.faderDb(1), -16.0, stepDb);
    EXPECT_NEAR(desk.faderDb(2), -17.0, stepDb);
    EXPECT_NEAR(show->session().tracks[1].gainDb, -17.0, stepDb);
    EXPECT_EQ(stateOf(1), ChannelState::automatic);
}

TEST_P(DeskTest, FeedbackIsCutAtOnceInEveryState) {
    playing.clear();
    for (const ChannelState state : {ChannelState::automatic, ChannelState::manual, ChannelState::frozen}) {
        SCOPED_TRACE(channelStates.nameOf(state));
        inPlaceOfTheLaw = {};
        desk.moveFader(1, 0.75F);
        start(held(band()));
        show->setState(0, state);
        runFor(0.5);
        howl(-4.0, -12.0);
        runFor(2 * stepSeconds); // One to ask, and one to write.
        EXPECT_NEAR(desk.faderDb(1), -16.0, stepDb);
        howl(-4.0, 0.0);
        runFor(1);
        EXPECT_NEAR(desk.faderDb(1), -4.0, stepDb);
        EXPECT_EQ(stateOf(0), state);
        EXPECT_EQ(show->controls().channels[0].ceilingResets, 0U);
    }
}

TEST_P(DeskTest, FeedbackLowersAFaderThatIsAtItsLimit) {
    desk.moveFader(1, 0.375F);
    start(band());
    wantFadersAt(0.0);
    runFor(2);
    howl(-4.0, 0.0);
    runFor(2);
    EXPECT_NEAR(desk.faderDb(1), -17.0 - 4.0, stepDb);
}

TEST_P(DeskTest, TheEngineerHasTheLastWordOnAHowl) {
    playing.clear();
    start(held(band()));
    howl(-4.0, -12.0);
    runFor(0.5);
    desk.moveFader(1, 0.7F);
    runFor(0.5, [this] { ASSERT_NEAR(desk.faderDb(1), -2.0, stepDb); });
    EXPECT_EQ(show->controls().channels[0].ceilingResets, 1U);
    inPlaceOfTheLaw = {};
    runFor(0.5, [this] { ASSERT_NEAR(desk.faderDb(1), -2.0, stepDb); });
    EXPECT_NEAR(show->faderDb(0), -2.0, stepDb);
}

INSTANTIATE_TEST_SUITE_P(Desk, DeskTest, eitherEcho(), echoName);

TEST(Desk, ThatDoesNotAnswerOrLacksAChannelIsAnError) {
    MockDesk desk(MockDesk::Echo::none);
    desk.setNetwork(MockDesk::Network::unplugged);
    EXPECT_THAT(errorOf([&] { DeskLink(DeskKind::x32, desk.host(), {1}, {}); }),
                HasSubstr("no x32 answers at 127.0.0.1"));
    EXPECT_THAT(errorOf([&] { DeskLink(DeskKind::xair, desk.host(), {17}, {}); }), HasSubstr("has 16 channels"));
}

} // namespace
} // namespace poise::test
