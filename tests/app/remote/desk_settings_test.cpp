#include "tests/app/remote/desk_fixture.h"

namespace poise::test {
namespace {

using testing::HasSubstr;

/// Two equal 1 kHz tones. Each alone belongs at -4 dB, and as a stereo pair they belong 3 dB lower.
class DeskSettingsTest : public DeskFixture {
protected:
    DeskSettingsTest() { playing = {{1, sine(0.02, -16)}, {2, sine(0.02, -16)}}; }

    static Session keys() { return stageSession({"Keys L", "Keys R"}); }

    static Session stereoKeys() {
        Session session = stageSession({"Keys"});
        session.tracks[0].channel.inputs = {1, 2};
        return session;
    }
};

TEST_P(DeskSettingsTest, ALinkedPairIsOneStereoTrack) {
    desk.link(1);
    start(keys());
    ASSERT_EQ(show->session().tracks.size(), 1U);
    EXPECT_EQ(show->session().tracks[0].name, "Keys");
    EXPECT_EQ(show->inputs(), (Sockets{1, 2}));
    EXPECT_THAT(std::exchange(news, ""), HasSubstr("one stereo track"));
    runFor(10);
    EXPECT_NEAR(desk.faderDb(1), -7.0, 0.1);
    EXPECT_NEAR(desk.faderDb(2), -7.0, 0.1);
    EXPECT_EQ(news, "");

    desk.moveFader(2, 0.5F);
    runFor(1);
    EXPECT_NEAR(desk.faderDb(1), -10.0, stepDb);
    EXPECT_EQ(timesTold("was moved"), 1U);
}

TEST_P(DeskSettingsTest, ALinkedPairGivesWayWithoutASubscription) {
    desk.refuseSubscriptions();
    desk.link(1);
    for (const int steps : {20, 21}) {
        desk.moveFader(1, 0.75F);
        start(stereoKeys());
        inPlaceOfTheLaw = [this](std::vector<ChannelReading>& readings) {
            if (stateOf(0) == ChannelState::automatic) readings[0].faderDb = -20.0;
        };
        runFor(steps * stepSeconds);
        desk.moveFader(2, 0.25F);
        runFor(1);
        EXPECT_NEAR(desk.faderDb(1), -30.0, stepDb);
        EXPECT_NEAR(desk.faderDb(2), -30.0, stepDb);
    }
}

TEST_P(DeskSettingsTest, ASavedPairKeepsItsSoundCheckAndItsMonitorTarget) {
    desk.link(1);
    Session session = keys();
    for (Track& track : session.tracks) track.channel.levelLufs = -19.0;
    session.tracks[0].pan = -0.8;
    session.monitors.push_back({.name = "Wedge", .outputs = {3}, .targetsLu = {{"Keys R", 2.0}}});
    start(session);
    EXPECT_NEAR(show->session().tracks.at(0).channel.levelLufs.value(), -19.0 + 3.01, 0.01);
    EXPECT_EQ(show->session().tracks[0].pan, 0.0);
    EXPECT_EQ(show->mix(1).targetsLu, (std::map<std::string, double>{{"Keys", 2.0}}));
}

TEST_P(DeskSettingsTest, APairWhoseFadersAreNotLinkedIsTwoTracks) {
    desk.set(oscPacket("/config/linkcfg/fdrmute", 0));
    desk.link(1);
    start(keys());
    EXPECT_EQ(show->session().tracks.size(), 2U);
    EXPECT_EQ(news, "");
}

TEST_P(DeskSettingsTest, AStereoTrackOnUnlinkedChannelsKeepsTheirDifference) {
    desk.moveFader(2, 0.7F);
    start(stereoKeys());
    runFor(10);
    EXPECT_NEAR(desk.faderDb(1), -7.0, 0.1);
    EXPECT_NEAR(desk.faderDb(2), -9.0, 0.1);

    desk.moveFader(2, 0.25F);
    desk.set(oscPacket("/ch/02/mix/on", 0));
    runFor(1);
    EXPECT_NEAR(desk.faderDb(1), -7.0, 0.1);
    EXPECT_NEAR(desk.faderDb(2), -30.0, 0.1);
    EXPECT_TRUE(desk.isOn(1));
    EXPECT_FALSE(desk.isOn(2));
}

TEST_P(DeskSettingsTest, HalfOfALinkedPairIsRiddenWithAWarning) {
    desk.link(1);
    start(stageSession({"Keys"}));
    runFor(10);
    EXPECT_NEAR(desk.faderDb(1), -4.0, 0.1);
    EXPECT_EQ(timesTold("\n"), 1U);
    EXPECT_THAT(news, HasSubstr("hears only 1; write 1+2 in --inputs"));
}

TEST_P(DeskSettingsTest, ADeskThatTellsNothingOfItsSettingsStillWorks) {
    desk.forgetSettings();
    start(keys());
    runFor(10);
    EXPECT_NEAR(desk.faderDb(2), -4.0, 0.1);
    EXPECT_EQ(timesTold("did not tell of the links of channels 1-2"), 1U);
    EXPECT_EQ(timesTold("cannot tell how the desk routes channels 1-2"), 1U);
    EXPECT_EQ(timesTold("\n"), 2U);
}

/// The numbers are the places of the desks' choices, from the lists in Maillot's X32 emulator and X Air scene parser.
TEST_P(DeskSettingsTest, WarnsWhereAUsbInputIsNotItsChannel) {
    struct Case {
        DeskKind kind;
        std::map<std::string, int> settings;
        std::string warning;
    };
    const std::string in = "/config/routing/IN/1-8";
    const std::string card = "/config/routing/CARD/1-8";
    const std::string other = "another signal to USB in place of channel 1,";
    const std::string late = "channel 1 to USB after the fader";
    const std::vector<Case> cases{
        {DeskKind::x32, {{in, 4}}, other}, // The channels are on a stage box, and the card on the local sockets.
        {DeskKind::x32, {{in, 4}, {card, 4}}, ""}, // Both are on the stage box.
        {DeskKind::x32, {{"/ch/01/config/source", 2}}, other},
        {DeskKind::x32, {{"/ch/01/config/source", 9}, {"/config/routing/IN/9-16", 0}}, ""},
        {DeskKind::x32, {{in, 20}, {"/config/userrout/in/01", 33}, {card, 4}}, ""},
        {DeskKind::x32, {{card, 26}, {"/config/userrout/out/01", 2}}, other},
        {DeskKind::x32, {{card, 22}, {"/outputs/p16/01/src", 26}, {"/outputs/p16/01/pos", 6}}, ""},
        {DeskKind::x32, {{card, 22}, {"/outputs/p16/01/src", 26}, {"/outputs/p16/01/pos", 8}}, late},
        {DeskKind::x32, {{card, 20}, {"/outputs/main/01/src", 4}}, other},
        {DeskKind::x32, {{card, 99}}, "cannot tell"},
        {DeskKind::x32, {{"/config/routing/routswitch", 1}, {"/config/routing/PLAY/1-8", 16}}, other},
        {DeskKind::xair, {}, ""},
        {DeskKind::xair, {{"/routing/usb/01/src", 4}}, other},
        {DeskKind::xair, {{"/routing/usb/01/pos", 10}}, late},
        {DeskKind::xair, {{"/ch/01/config/insrc", 4}}, "cannot tell"},
        {DeskKind::xair, {{"/ch/01/config/insrc", 4}, {"/routing/usb/01/pos", 8}}, ""}};
    for (const Case& each : cases) {
        SCOPED_TRACE(testing::PrintToString(each.settings));
        MockDesk routed(GetParam());
        for (const auto& setting : each.settings) routed.set(oscPacket(setting.first, setting.second));
        news.clear();
        Session session = stageSession({"Vox"});
        DeskLink(each.kind, routed.host(), {1}, [this](const std::string& text) { news += text; }).adoptInto(session);
        EXPECT_THAT(news, HasSubstr(each.warning));
        EXPECT_EQ(news.empty(), each.warning.empty()) << news;
    }
}

TEST_P(DeskSettingsTest, WarnsOnceOfRoutingThatChangesInMidShow) {
    start(keys());
    desk.set(oscPacket("/config/routing/CARD/1-8", 1));
    runFor(2);
    EXPECT_EQ(timesTold("another signal to USB in place of channels 1-2"), 1U) << news;
}

INSTANTIATE_TEST_SUITE_P(Desk, DeskSettingsTest, testing::Values(MockDesk::Echo::writes), echoName);

} // namespace
} // namespace poise::test
