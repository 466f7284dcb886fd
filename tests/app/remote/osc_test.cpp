#include "app/control/show_parameters.h"
#include "app/remote/osc_server.h"
#include "tests/helpers/files.h"
#include "tests/helpers/mock_desk.h"
#include "tests/helpers/stage.h"

#include <gmock/gmock.h>

#include <random>
#include <sstream>

namespace poise::test {
namespace {

class OscTest : public testing::Test {
protected:
    static Session session() {
        Session made = stageSession({"Vox", "Bass"});
        made.tracks[1].channel.inputs = {11};
        made.monitors = {{.name = "Vox", .outputs = {3, 4}}};
        made.streamMix.outputs = {5, 6};
        return made;
    }

    /// What comes back, by address.
    std::map<std::string, std::string> exchange(const std::vector<std::string>& packets, int milliseconds = 100) {
        for (const std::string& packet : packets) client.send(packet, server.endpoint().port());
        server.service(now += std::chrono::milliseconds(milliseconds));
        std::map<std::string, std::string> replies;
        while (const auto reply = client.receive(5))
            replies[reply->first.substr(0, reply->first.find('\0'))] = reply->first;
        return replies;
    }

    Show show{session()};
    ParameterTable parameters = parametersOf(show);
    OscServer server{Endpoint("0", 0), parameters};
    LoopbackPort client;
    OscServer::Time now{};
};

TEST_F(OscTest, ListensOnLoopbackWhenGivenOnlyAPort) {
    EXPECT_THAT(server.endpoint().text(), testing::StartsWith("127.0.0.1:"));
    EXPECT_EQ(Endpoint("[::1]:9", 5).text(), "[::1]:9");
    EXPECT_EQ(Endpoint("localhost", 5).text(), "127.0.0.1:5");
    for (const char* text : {"", ":9", "127.0.0.1:x", "65536", "127.0.0.1:1.5"})
        EXPECT_THAT(errorOf([&] { Endpoint(text, 5); }), testing::HasSubstr("expected a host")) << text;
}

TEST_F(OscTest, EverySettingCanBeSetAndReadBack) {
    const std::vector settings{oscPacket("/poise/freeze", 1),
                               oscPacket("/poise/soundcheck", 1),
                               oscPacket("/poise/template", "band"),
                               oscPacket("/poise/range", 3.0F),
                               oscPacket("/poise/speed", 2.0F),
                               oscPacket("/poise/ceiling", -6.0F),
                               oscPacket("/poise/main/master", -4.0F),
                               oscPacket("/poise/ch/11/role", "piano"),
                               oscPacket("/poise/ch/11/state", "frozen"),
                               oscPacket("/poise/ch/11/target", -7.5F),
                               oscPacket("/poise/ch/1/fader", -9.0F),
                               oscPacket("/poise/bypass", 1),
                               oscPacket("/poise/ch/1/max-boost", 1.5F),
                               oscPacket("/poise/ch/1/max-cut", 20.0F),
                               oscPacket("/poise/ch/1/chair", 1),
                               oscPacket("/poise/ch/11/soloist", 1),
                               oscPacket("/poise/ch/11/soundcheck", 1),
                               oscPacket("/poise/ch/1/pan", 0.25F),
                               oscPacket("/poise/ch/1/weight", 5.0F),
                               oscPacket("/poise/ch/1/high-pass", 120.0F),
                               oscPacket("/poise/ch/1/invert", 1),
                               oscPacket("/poise/group/lead_vocal/fader", -2.5F),
                               oscPacket("/poise/group/drums/mute", 1),
                               oscPacket("/poise/stream/target", -23.0F),
                               oscPacket("/poise/monitor/1/master", 1.5F),
                               oscPacket("/poise/monitor/1/ch/11/target", -20.0F)};
    EXPECT_THAT(exchange(settings), testing::IsEmpty());
    for (const std::string& setting : settings) {
        const std::string address = setting.substr(0, setting.find('\0'));
        EXPECT_EQ(exchange({oscText(address)})[address], setting);
    }
    const Controls& controls = show.controls();
    EXPECT_TRUE(controls.frozen && controls.soundCheck);
    EXPECT_EQ(controls.channels[0].state, ChannelState::manual);
    EXPECT_EQ(controls.buses[1].offsetsDb[1], -12.5);
    EXPECT_EQ(controls.ceilingDbfs, -6.0);
    exchange({oscPacket("/poise/ch/11/target", "default")});
    EXPECT_NEAR(show.targetLu(0, 1), -7.5, 1e-6); // The template's figure for keys.
    EXPECT_FALSE(show.session().tracks[1].targetLu);
}

TEST_F(OscTest, ARangeThatIsSetLimitsTheBoostAndAButtonHoldsTheMix) {
    EXPECT_EQ(show.controls().rideLimitsDb(0).highest, 3.0);
    exchange({oscPacket("/poise/range", 12.0F), oscPacket("/poise/hold", 0)});
    EXPECT_EQ(show.controls().rideLimitsDb(0).highest, 12.0);
    EXPECT_FALSE(show.controls().channels[0].heldGainDb);
    exchange({oscPacket("/poise/ch/1/fader", -9.0F), oscText("/poise/hold")});
    EXPECT_EQ(show.controls().channels[0].heldGainDb, -9.0);
}

TEST_F(OscTest, WorksLinksMutesAndScenes) {
    const auto answerTo = [this](const std::string& address) { return exchange({oscText(address)})[address]; };
    exchange({oscPacket("/poise/scene/store", "Intro"), oscPacket("/poise/ch/1/link", 11),
              oscPacket("/poise/ch/1/mute", 1), oscPacket("/poise/scene/store", "Quiet")});
    EXPECT_EQ(answerTo("/poise/ch/11/link"), oscPacket("/poise/ch/11/link", 1));
    EXPECT_EQ(answerTo("/poise/ch/11/status"), oscPacket("/poise/ch/11/status", "muted"));
    EXPECT_EQ(answerTo("/poise/scenes"), oscPacket("/poise/scenes", "Intro\nQuiet"));
    exchange({oscPacket("/poise/scene", "intro"), oscPacket("/poise/scene/delete", "Quiet")});
    EXPECT_EQ(answerTo("/poise/ch/11/mute"), oscPacket("/poise/ch/11/mute", 0));
    EXPECT_EQ(answerTo("/poise/scene"), oscPacket("/poise/scene", "Intro"));
    EXPECT_EQ(answerTo("/poise/scenes"), oscPacket("/poise/scenes", "Intro"));
}

TEST_F(OscTest, EachSoundCheckWaitsToHearEveryChannelAgain) {
    for (int check = 0; check < 2; ++check) {
        show.setSoundCheck(true);
        play(show, {{silence(1), silence(1)}});
        EXPECT_EQ(parameters.text("/poise/ch/11/status"), "unheard") << check;
        play(show, {{silence(3), sine(3, -20, 100)}});
        EXPECT_EQ(parameters.text("/poise/ch/11/status"), "heard") << check;
        show.setSoundCheck(false);
        play(show, {{silence(1), silence(1)}});
        EXPECT_EQ(parameters.text("/poise/ch/11/status"), "auto") << check;
    }
}

TEST_F(OscTest, ASubscriberGetsEverythingAndThenChangesUntilItLapses) {
    // Only /poise/hold, and the storing and deleting of a scene, have no value.
    auto told = exchange({oscText("/poise/subscribe")});
    told.merge(exchange({}));
    EXPECT_EQ(told.size(), parameters.entries().size() - 3);
    EXPECT_THAT(exchange({}), testing::IsEmpty());
    show.setPan(1, -1.0);
    EXPECT_THAT(exchange({}),
                testing::ElementsAre(testing::Pair("/poise/ch/11/pan", oscPacket("/poise/ch/11/pan", -1.0F))));
    play(show, {{sine(0.1, -20), silence(0.1)}});
    EXPECT_NEAR(oscNumber(exchange({}).at("/poise/ch/1/peak")), -20.0, 0.01);
    show.setPan(1, 1.0);
    EXPECT_THAT(exchange({}, 60000), testing::IsEmpty());
}

TEST_F(OscTest, AValueThatWillNotDoChangesNothingAndGetsAnError) {
    for (const std::string& packet :
         {oscPacket("/poise/ch/1/fader", NAN), oscPacket("/poise/ch/1/fader", 41.0F),
          oscPacket("/poise/ch/1/fader", "0"), oscPacket("/poise/ch/1/state", 1),
          oscPacket("/poise/ch/1/state", "manul"), oscPacket("/poise/ch/2/fader", 0), oscPacket("/poise/ch/1/peak", 0),
          oscPacket("/poise/ch/1/role", "unused"), oscPacket("/poise/template", "band.json"),
          oscPacket("/poise/ch/1/high-pass", 5), oscPacket("/poise/ch/1/link", 1), oscPacket("/poise/ch/1/link", 2),
          oscPacket("/poise/scene", "none"), oscText("/poise/scene/store")})
        EXPECT_TRUE(exchange({packet}).contains("/poise/error")) << packet;
    EXPECT_EQ(show.controls().channels[0].state, ChannelState::automatic);
}

TEST_F(OscTest, TakesBundlesAndDropsMalformedPackets) {
    const std::string freeze = oscPacket("/poise/freeze", 1);
    const auto bundleOf = [](const std::string& part) {
        return oscText("#bundle") + std::string(11, '\0') + static_cast<char>(part.size()) + part;
    };
    const std::string bundle = bundleOf(bundleOf(freeze));
    for (const std::string& whole : {freeze, bundle})
        for (std::size_t length = 0; length < whole.size(); ++length) exchange({whole.substr(0, length)});
    EXPECT_THAT(exchange({freeze + "more", bundle + "\xff\xff\xff\xfc", "poise"}), testing::IsEmpty());
    EXPECT_FALSE(show.controls().frozen);
    exchange({bundle});
    EXPECT_TRUE(show.controls().frozen);

    std::mt19937 random(1);
    for (int round = 0; round < 50; ++round) {
        std::vector packets(100, round % 2 == 0 ? bundle : oscPacket("/poise/ch/1/role", "kick"));
        for (std::string& packet : packets) packet[random() % packet.size()] = static_cast<char>(random());
        exchange(packets);
    }
    EXPECT_EQ(exchange({oscText("/poise/ch/1/name")}).at("/poise/ch/1/name"), oscPacket("/poise/ch/1/name", "Vox"));
}

TEST_F(OscTest, EveryReleasedAddressStillAnswers) {
    std::istringstream released(readBytes(fs::path(POISE_TESTS_DIR) / "released/osc_addresses.txt"));
    int asked = 0;
    for (std::string address; released >> address; ++asked)
        EXPECT_TRUE(exchange({oscText(address)}).contains(address)) << address;
    EXPECT_GT(asked, 0);
}

TEST_F(OscTest, EveryAddressIsInTheManual) {
    const std::string manual = readBytes(fs::path(POISE_TESTS_DIR) / "../docs/osc.md");
    for (const auto& entry : parameters.entries()) {
        std::string general;
        for (const char c : entry.first) {
            if (std::isdigit(c) == 0)
                general += c;
            else if (general.back() == '/')
                general += general.ends_with("ch/") ? 'N' : 'M';
        }
        if (general.starts_with("/poise/group/")) general = "/poise/group/G" + general.substr(general.rfind('/'));
        EXPECT_THAT(manual, testing::HasSubstr('`' + general + '`'));
    }
}

} // namespace
} // namespace poise::test
