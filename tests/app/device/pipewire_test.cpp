#include "tests/helpers/program.h"

#include <csignal>

namespace poise::test {
namespace {

/// The ports are spelled out, as PipeWire 1.4 gives such a node a single port under `adapter.auto-port-config`.
std::string stereoNode(const std::string& properties) {
    return "{ factory = adapter args = { " + properties + R"(
    factory.name = support.null-audio-sink audio.position = [ FL FR ]
    node.param.PortConfig = { direction = Input mode = dsp monitor = true format = {
        mediaType = audio mediaSubtype = raw format = F32P rate = 48000 channels = 2 position = [ FL FR ] } } } }
)";
}

/// A card with two inputs and two outputs, and speakers that have no inputs. Both have monitor ports.
std::string pipeWireConfig() {
    return R"(
context.properties = { core.daemon = true core.name = pipewire-0 support.dbus = false default.clock.rate = 48000 }
context.spa-libs = { audio.convert.* = audioconvert/libspa-audioconvert support.* = support/libspa-support }
context.modules = [
    { name = libpipewire-module-protocol-native } { name = libpipewire-module-access }
    { name = libpipewire-module-metadata } { name = libpipewire-module-spa-node-factory }
    { name = libpipewire-module-client-node } { name = libpipewire-module-adapter }
    { name = libpipewire-module-link-factory }
]
context.objects = [
    { factory = spa-node-factory args = { factory.name = support.node.driver node.name = clock priority.driver = 1 } }
)" + stereoNode("node.name = speakers node.description = Speakers media.class = Audio/Sink") +
           stereoNode(R"(node.name = out node.description = "Stage box" media.class = Audio/Sink)") +
           stereoNode(R"(node.name = in node.description = "Stage box" media.class = Audio/Source/Virtual)") + "]";
}

/// Has a PipeWire server of its own, which `poise live` reaches as JACK.
class PipeWireTest : public ProgramTest {
protected:
    void SetUp() override {
        if (!isInstalled("pipewire") || !isInstalled("pw-jack")) GTEST_SKIP() << "pipewire-jack is not installed";
        writeBytes(folder / "asound.conf", "");
        server.emplace(beside({"pipewire", "-c", writeBytes(folder / "server.conf", pipeWireConfig())}), folder.path());
        ASSERT_TRUE(eventually([this] {
            return ask({"pw-link", "-o"}).out.find("in:capture") != std::string::npos;
        })) << server->errorsSoFar();
    }

    Arguments beside(Arguments words) const {
        words.insert(words.begin(), {"env", "-u", "PIPEWIRE_REMOTE", "PIPEWIRE_RUNTIME_DIR=" + folder.path().string(),
                                     "ALSA_CONFIG_PATH=" + (folder / "asound.conf").string()});
        return words;
    }

    Outcome ask(const Arguments& words) const { return Process(beside(words), folder.path()).wait(); }

    static Arguments live(Arguments options) {
        options.insert(options.begin(), {"pw-jack", POISE_PROGRAM, "live", "--json", "--osc", "off"});
        return options;
    }

    void forceRate(int rateHz) const {
        ASSERT_EQ(ask({"pw-metadata", "-n", "settings", "0", "clock.force-rate", std::to_string(rateHz)}).status, 0);
    }

    std::optional<Process> server;
};

TEST_F(PipeWireTest, MonitorPortsAreNotInputs) {
    ASSERT_THAT(ask({"pw-jack", "jack_lsp"}).out, HasSubstr("Stage box:monitor_FL"));
    const auto devices = nlohmann::json::parse(ask(live({"--list-devices"})).out);
    ASSERT_EQ(devices.size(), 1) << devices;
    EXPECT_EQ(devices[0].at("name"), "JACK:Stage box");
    EXPECT_EQ(devices[0].at("inputs"), 2);
    EXPECT_THAT(ask(live({"--inputs", "1-3", "--seconds", "0"})).err,
                HasSubstr("has 2 inputs, so there is no input 3"));

    const Process show(beside(live({"--device", "stage", "--inputs", "1-2"})), folder.path());
    ASSERT_TRUE(show.says("mixing from JACK:Stage box")) << show.errorsSoFar();
    const std::string links = ask({"pw-link", "--links"}).out;
    EXPECT_THAT(links,
                testing::AllOf(HasSubstr("in:capture_FL"), HasSubstr("in:capture_FR"), HasSubstr("out:playback")));
    EXPECT_THAT(links, Not(HasSubstr("monitor")));
}

TEST_F(PipeWireTest, AChangeOfRateIsFollowedAndEndsTheRecording) {
    Process show(beside(live({"--inputs", "1", "--record", "mix.wav"})), folder.path());
    ASSERT_TRUE(show.says("at 48000 Hz")) << show.errorsSoFar();
    forceRate(44100);
    ASSERT_TRUE(show.says("has changed from 48000 Hz to 44100 Hz")) << show.errorsSoFar();
    EXPECT_FALSE(eventually([&show] { return show.errorsSoFar().find("lost") != std::string::npos; }, 2.5));
    const Report report{nlohmann::json::parse(show.stop(SIGINT).out)};
    EXPECT_EQ(report.json.at("sample_rate"), 44100);
    EXPECT_THAT(report.warnings(), HasSubstr("the recording ends here"));
    EXPECT_EQ(mixed().rateHz, 48000);
}

TEST_F(PipeWireTest, TheServersRateIsRecordedWhateverWasAskedFor) {
    forceRate(44100);
    const Outcome outcome = ask(live({"--inputs", "1", "--rate", "96000", "--seconds", "0.2", "--record", "mix.wav"}));
    ASSERT_EQ(outcome.status, 0) << outcome.err;
    EXPECT_THAT(outcome.err, HasSubstr("runs at 44100 Hz, not 96000 Hz"));
    EXPECT_EQ(mixed().rateHz, 44100);
}

} // namespace
} // namespace poise::test
