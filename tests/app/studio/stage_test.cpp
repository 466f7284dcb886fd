#include "tests/app/studio/studio_fixture.h"
#include "tests/helpers/mock_desk.h"

#include <cstring>

namespace poise::test {
namespace {

/// Sets a variable of the environment while it lives.
class EnvironmentSetting {
public:
    EnvironmentSetting(const char* name, const std::string& value) : name_(name) {
        if (const char* before = std::getenv(name)) before_ = before;
        ::setenv(name, value.c_str(), 1);
    }
    EnvironmentSetting(const EnvironmentSetting&) = delete;
    EnvironmentSetting& operator=(const EnvironmentSetting&) = delete;
    ~EnvironmentSetting() { before_ ? ::setenv(name_, before_->c_str(), 1) : ::unsetenv(name_); }

private:
    const char* name_;
    std::optional<std::string> before_;
};

/// The app's stage, with the card of tests/helpers/mock_card.cpp, which keeps what it plays in the working folder.
class AppStageTest : public StudioTest {
public:
    static constexpr std::size_t cardChannels = 4;

    AppStageTest() {
        const fs::path library = fs::path(POISE_PROGRAM).parent_path() / "libpoise_mock_card.so";
        writeBytes(folder / "asound.conf", "pcm_type.mock.lib '" + library.string() +
                                               "'\npcm.default { type mock name Card channels 4 rate 48000 }\n");
        fs::current_path(folder.path());
        stage().setInputs("1-3");
    }

    void TearDown() override {
        studio.reset();
        fs::current_path(workingFolder_);
    }

    Stage& stage() { return studio->stage; }
    const Session& session() { return stage().show().session(); }

    bool pollUntil(const std::function<bool()>& done) {
        return eventually(
            [&] {
                stage().poll(std::chrono::steady_clock::now());
                return done();
            },
            60.0);
    }

    void connect(const DeskChoice& choice) {
        stage().connectDesk(choice);
        ASSERT_TRUE(pollUntil([this] { return stage().deskState() != DeskState::connecting; }));
    }

    /// Plays for a moment, and gives the outputs that have made a sound.
    Sockets outputsThatSound() {
        fs::remove(folder / "played.raw");
        stage().start("");
        EXPECT_TRUE(pollUntil([this] { return stage().status() && stage().status()->seconds > 0.5; })) << notice();
        stage().stop();
        const std::string bytes = readBytes(folder / "played.raw");
        Samples samples(bytes.size() / sizeof(float));
        std::memcpy(samples.data(), bytes.data(), samples.size() * sizeof(float));
        std::set<std::size_t> outputs;
        for (std::size_t i = 0; i < samples.size(); ++i)
            if (std::abs(samples[i]) > 1e-5F) outputs.insert(i % cardChannels + 1);
        return {outputs.begin(), outputs.end()};
    }

    std::string link() { return stage().web() ? stage().web()->links().front().url : ""; }

private:
    fs::path workingFolder_ = fs::current_path();
    EnvironmentSetting cards_{"ALSA_CONFIG_PATH", (folder / "asound.conf").string()};
    EnvironmentSetting noJack_{"JACK_DEFAULT_SERVER", "poise-test-none"};
    AudioSystem audio_;
};

TEST_F(AppStageTest, AnEditFromAPhoneShowsAndIsUnsavedUntilThePhoneSaves) {
    const auto fromPhone = [this](std::string_view address, const ParameterValue& value) {
        stage().parameters().set(address, value);
    };
    EXPECT_THAT([&] { fromPhone("/poise/save", 1); }, testing::ThrowsMessage<UsageError>(HasSubstr("no file yet")));
    ASSERT_TRUE(studio->save(folder / "gig.poise", Page::live));
    EXPECT_FALSE(studio->unsaved(Page::live));

    fromPhone("/poise/ch/2/target", -9.0F);
    EXPECT_EQ(stage().strips()[1].targetLu, -9.0);
    EXPECT_TRUE(studio->unsaved(Page::live));
    fromPhone("/poise/save", 1);
    EXPECT_FALSE(studio->unsaved(Page::live));

    restart();
    open("gig.poise");
    EXPECT_EQ(stage().strips()[1].targetLu, -9.0);
    EXPECT_FALSE(studio->unsaved(Page::live));
}

TEST_F(AppStageTest, AnUnsavedShowIsOfferedAfterACrash) {
    stage().parameters().set("/poise/ch/3/max-boost", 1.5F);
    studio->poll(now);
    restart();
    studio->recover(studio->appState.findRecovery().value());
    settle();
    EXPECT_EQ(session().tracks.at(2).channel.mostBoostDb, 1.5);
    EXPECT_TRUE(studio->unsaved(Page::live));

    ASSERT_TRUE(studio->save(folder / "gig.poise", Page::live));
    restart();
    EXPECT_FALSE(studio->appState.findRecovery());
}

TEST_F(AppStageTest, WhatIsRefusedAndAStartAreNoEdits) {
    ASSERT_TRUE(studio->save(folder / "gig.poise", Page::live));
    stage().setStreamOutputs("2+3");
    EXPECT_THAT(notice(), HasSubstr("output 2 is used twice"));
    stage().set("/poise/scene", "encore");
    EXPECT_THAT(notice(), HasSubstr("there is no scene"));
    stage().start("No such card");
    EXPECT_EQ(stage().status(), nullptr);
    EXPECT_FALSE(stage().show().isChecking());

    stage().start("");
    EXPECT_TRUE(stage().show().isChecking());
    stage().setInputs("1-2");
    EXPECT_THAT(notice(), HasSubstr("stop the audio first"));
    EXPECT_FALSE(studio->unsaved(Page::live));
}

TEST_F(AppStageTest, ScenesAndLinksFollowNamesAndInputs) {
    stage().setTarget(0, -11.0);
    stage().set("/poise/scene/store", "verse");
    stage().setTarget(0, -2.0);
    stage().set("/poise/ch/2/link", 3);
    stage().rename(0, "Bass");
    stage().setInputs("1-2");

    stage().set("/poise/scene", "verse");
    EXPECT_EQ(stage().strips()[0].targetLu, -11.0);
    EXPECT_THAT(session().scenes.at(0).channels, testing::ElementsAre(testing::Key("Bass"), testing::Key("In 2")));
    EXPECT_EQ(session().tracks[1].channel.link, 0U);
}

TEST_F(AppStageTest, ARoleFromAPhoneSharesGainFromTheNextStart) {
    stage().parameters().set("/poise/ch/1/role", "speech");
    ASSERT_FALSE(stage().show().isTalker(0));
    stage().start("");
    EXPECT_TRUE(stage().show().isTalker(0));
}

TEST_F(AppStageTest, ADeskGivesItsNamesAndFadersAndItsMovesAreEdits) {
    MockDesk desk(MockDesk::Echo::none);
    desk.set(oscPacket("/ch/01/config/name", std::string("Kick")));
    desk.set(oscPacket("/ch/02/config/name", std::string("Snare")));
    desk.moveFader(1, 0.5F); // -10 dB, by the X32's law.
    stage().rename(1, "Lead Vox");
    EXPECT_FALSE(stage().isInDemand());
    connect({.host = desk.host()});
    ASSERT_EQ(stage().deskState(), DeskState::connected) << notice();
    EXPECT_TRUE(stage().isInDemand());

    const auto strips = stage().strips();
    EXPECT_EQ(strips[0].name + ", " + strips[1].name + ", " + strips[2].name, "Kick, Lead Vox, In 3");
    EXPECT_EQ(strips[0].role->name, "kick");
    EXPECT_NEAR(strips[0].gainDb, -10.0, 0.05);
    EXPECT_TRUE(session().tracks[0].channel.held);

    ASSERT_TRUE(studio->save(folder / "gig.poise", Page::live));
    desk.set(oscPacket("/ch/03/mix/on", 0));
    EXPECT_TRUE(pollUntil([this] { return stage().strips()[2].on.contains(Switch::mute); }));
    EXPECT_TRUE(studio->unsaved(Page::live));
    stage().press(0, Switch::mute);
    EXPECT_TRUE(pollUntil([&desk] { return !desk.isOn(1); }));

    connect({.host = desk.host(), .holdsMix = false});
    EXPECT_FALSE(session().tracks[0].channel.held);
}

TEST_F(AppStageTest, WithADeskTheMainMixIsPlayedOnlyIfThatIsAskedFor) {
    using testing::ElementsAre;
    MockDesk desk(MockDesk::Echo::none);
    stage().setStreamOutputs("3+4");
    connect({.host = desk.host()});
    EXPECT_THAT(outputsThatSound(), ElementsAre(3, 4));

    // It has left the desk with the audio, and must not come back without it.
    EXPECT_EQ(stage().deskState(), DeskState::waiting);
    stage().setTarget(0, -5.0);
    stage().setInputs("1-4");
    EXPECT_THAT(outputsThatSound(), ElementsAre(3, 4));
    EXPECT_FALSE(session().tracks[0].channel.held);
    EXPECT_TRUE(session().tracks[3].channel.held);

    connect({.host = desk.host(), .playsMainMix = true});
    EXPECT_THAT(outputsThatSound(), ElementsAre(1, 2, 3, 4));
    stage().disconnectDesk();
    stage().setStreamOutputs("");
    EXPECT_THAT(outputsThatSound(), ElementsAre(1, 2));
}

TEST_F(AppStageTest, ADeskThatDoesNotAnswerHoldsUpNothingButTheAudio) {
    MockDesk desk(MockDesk::Echo::none);
    desk.setNetwork(MockDesk::Network::unplugged);
    stage().connectDesk({.host = desk.host()});
    stage().start("");
    EXPECT_EQ(stage().deskState(), DeskState::connecting);
    ASSERT_TRUE(pollUntil([this] { return stage().deskState() != DeskState::connecting; }));
    EXPECT_THAT(notice(), HasSubstr("no x32 answers at " + desk.host()));
    EXPECT_EQ(stage().status(), nullptr);

    studio->poll(now);
    stage().disconnectDesk();
    studio->poll(now);
    EXPECT_EQ(stage().deskState(), DeskState::none);
    EXPECT_EQ(notice(), "");
}

TEST_F(AppStageTest, EachTakeGetsAFolder) {
    stage().start("");
    stage().flip("/poise/record");
    EXPECT_THAT(notice(), HasSubstr("folder"));
    stage().setTakesFolder(folder / "takes");
    stage().flip("/poise/record");
    EXPECT_TRUE(stage().isInDemand());
    ASSERT_TRUE(pollUntil([this] { return stage().status()->takeSeconds > 0.3; })) << notice();
    const fs::path first = stage().status()->take;
    stage().stop();
    EXPECT_FALSE(stage().isInDemand());

    stage().start("");
    stage().flip("/poise/record");
    ASSERT_TRUE(pollUntil([this] { return stage().status()->takeSeconds > 0.3; })) << notice();
    EXPECT_NE(stage().status()->take, first);
    EXPECT_EQ(first.parent_path(), folder / "takes");
    EXPECT_FALSE(fs::is_empty(first));
}

TEST_F(AppStageTest, TheLinkOutlivesAChangeOfSetUpAndIsKeptWithTheShow) {
    ASSERT_TRUE(studio->save(folder / "other.poise", Page::live));
    restart();
    stage().serveWeb(WebReach::network, 0);
    const std::string first = link();
    const int port = stage().webPort();
    ASSERT_THAT(first, HasSubstr(":" + std::to_string(port) + "/#")) << notice();
    EXPECT_FALSE(stage().isInDemand()) << "no page is connected";
    stage().rename(0, "Kick");
    EXPECT_EQ(link(), first);
    stage().setWebPort("http");
    EXPECT_THAT(notice(), HasSubstr("expected a port"));
    EXPECT_EQ(link(), first);

    ASSERT_TRUE(studio->save(folder / "gig.poise", Page::live));
    restart();
    open("gig.poise");
    stage().serveWeb(WebReach::network, port);
    EXPECT_EQ(link(), first);
    open("other.poise");
    EXPECT_THAT(link(), testing::AllOf(HasSubstr("/#"), testing::Ne(first)));
}

TEST_F(AppStageTest, APortThatIsTakenLeavesThePageWhereItWas) {
    Stage other(folder / "state", [](const std::string&) {});
    other.serveWeb(WebReach::thisComputer, 0);
    stage().serveWeb(WebReach::thisComputer, 0);
    const std::string before = link();
    stage().setWebPort(std::to_string(other.webPort()));
    EXPECT_THAT(notice(), HasSubstr(std::to_string(other.webPort())));
    EXPECT_THAT(link(), testing::AllOf(testing::Eq(before), testing::StartsWith("http://127.0.0.1:")));
}

} // namespace
} // namespace poise::test
