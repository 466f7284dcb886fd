#include "app/plugin/processor.h"
#include "tests/app/gui/expected_output.h"
#include "tests/helpers/allocation_counter.h"
#include "tests/helpers/files.h"

#include <gmock/gmock.h>
#include <nlohmann/json.hpp>

namespace poise::test {
namespace {

class PluginTest : public testing::Test {
public:
    /// `between` is called before each block.
    static Audio play(
        Processor& plugin, Audio audio, const std::function<void(std::size_t)>& between = [](std::size_t) {}) {
        juce::AudioBuffer<float> block(16, 480);
        juce::MidiBuffer midi;
        for (std::size_t at = 0; at < audio.frames(); at += 480) {
            between(at / 480);
            for (int i = 0; i < 16; ++i) block.copyFrom(i, 0, &audio.channels[static_cast<std::size_t>(i)][at], 480);
            const std::size_t before = allocationsSoFar() + locksSoFar();
            plugin.processBlock(block, midi);
            EXPECT_EQ(allocationsSoFar() + locksSoFar(), before);
            for (int i = 0; i < 16; ++i)
                std::copy_n(block.getReadPointer(i), 480, &audio.channels[static_cast<std::size_t>(i)][at]);
        }
        return audio;
    }

    static std::string stateOf(Processor& plugin) {
        juce::MemoryBlock saved;
        plugin.getStateInformation(saved);
        return saved.toString().toStdString();
    }

    static void restore(Processor& plugin, const std::string& state) {
        plugin.setStateInformation(state.data(), static_cast<int>(state.size()));
    }

    /// Channel N at -19 - N dBFS. In speech mode it must come and go, to pass for talking.
    static Audio sources(double seconds, MixMode mode = MixMode::ride) {
        Audio audio;
        for (unsigned i = 0; i < 16; ++i)
            audio.channels.push_back(mode == MixMode::ride ? noise(seconds, -20.0 - i, i + 1)
                                                           : phrasing(seconds, -20.0 - i, i + 1));
        return audio;
    }

    /// Sets the mode and the output In place, and lets it hear `audio`.
    static void rehearse(Processor& plugin, const Audio& audio, MixMode mode, bool soundCheck) {
        HostParameters::set(*plugin.parameters.output, 1);
        HostParameters::set(*plugin.parameters.mode, mode == MixMode::speech ? 1 : 0);
        HostParameters::set(*plugin.parameters.soundCheck, soundCheck ? 1 : 0);
        play(plugin, audio);
        HostParameters::set(*plugin.parameters.soundCheck, 0);
        play(plugin, between(audio, 0.0, 0.2));
    }

    static void expectSameSound(Processor& one, Processor& other, const Audio& input) {
        const Audio first = play(one, input);
        const Audio second = play(other, input);
        EXPECT_GT(rmsDb(first.channels[0]), -100.0);
        for (std::size_t i = 0; i < 16; ++i)
            EXPECT_EQ(largestDifference(first.channels[i], second.channels[i]), 0.0) << i;
    }

    juce::ScopedJuceInitialiser_GUI messages;
    Processor plugin;
};

TEST_F(PluginTest, NeitherAllocatesNorLocksWhileEveryParameterMoves) {
    juce::Random random(1);
    const Audio output = play(plugin, hostInput(16), [&](std::size_t) {
        for (juce::AudioProcessorParameter* parameter : plugin.getParameters()) parameter->setValue(random.nextFloat());
    });
    for (const Samples& channel : output.channels) EXPECT_TRUE(std::isfinite(rmsDb(channel)));
}

TEST_F(PluginTest, ItsParametersKeepTheirIdsAndTheirOrder) {
    std::vector<std::string> expected{"mode", "output", "freeze", "sound_check", "range", "speed", "master"};
    for (int channel = 1; channel <= 16; ++channel)
        for (const char* name : {"target", "state", "gain", "pan", "weight"})
            expected.push_back("ch" + std::to_string(channel) + "_" + name);
    for (std::size_t i = 0; i < expected.size(); ++i) {
        const auto& parameter = dynamic_cast<juce::RangedAudioParameter&>(*plugin.getParameters()[static_cast<int>(i)]);
        EXPECT_EQ(parameter.paramID.toStdString(), expected[i]);
        EXPECT_TRUE(parameter.isAutomatable());
    }
}

TEST_F(PluginTest, ASoundCheckIsSavedSoThatTheNextRunStartsInBalance) {
    Audio steady;
    for (unsigned i = 0; i < 16; ++i) steady.channels.push_back(noise(4, -20.0 - i, i + 1));
    HostParameters::set(*plugin.parameters.output, 1);
    play(plugin, steady,
         [this](std::size_t block) { HostParameters::set(*plugin.parameters.soundCheck, block < 390 ? 1 : 0); });

    Processor next;
    restore(next, stateOf(plugin));
    for (const Samples& channel : play(next, steady).channels)
        EXPECT_NEAR(outsideLufs(mono(between(channel, 0.02, 1))), -23.0, 0.3);
}

TEST_F(PluginTest, AFrozenFaderStaysThroughARenamingAndASave) {
    play(plugin, {std::vector(16, noise(5, -6, 1))});
    plugin.press(0, Switch::freeze);
    const double gainDb = plugin.strips()[0].gainDb;
    ASSERT_LT(gainDb, -15.0);
    plugin.rename(1, "Bass");
    plugin.prepareToPlay(44100.0, 512);
    Processor next;
    restore(next, stateOf(plugin));
    EXPECT_NEAR(next.strips()[0].gainDb, gainDb, 1e-6);
}

TEST_F(PluginTest, RenamingChangesNoSampleNowOrAfterASave) {
    const std::array names{"Lead Vox", "Click", "Kick", "Gtr 1 DI", "Gtr 1 Mic", "Vox Reverb", "Applause", "Anna"};
    for (const MixMode mode : {MixMode::ride, MixMode::speech}) {
        const Audio input = sources(3, mode);
        const Audio excerpt = between(input, 0.0, 0.5);
        for (const std::string& mixTemplate : builtInTemplateNames()) {
            for (const bool soundCheck : {false, true}) {
                SCOPED_TRACE(mixTemplate + (soundCheck ? ", checked" : "") + (mode == MixMode::ride ? "" : ", speech"));
                std::array<Processor, 2> pair;
                for (Processor& each : pair) {
                    each.rename(2, "Bass");
                    for (const std::size_t i : {3U, 4U, 5U}) each.rename(i, "Guitar " + std::to_string(i));
                    each.setTemplate(mixTemplate);
                    rehearse(each, input, mode, soundCheck);
                }
                for (std::size_t i = 0; i < names.size(); ++i) pair[1].rename(i, names[i]);
                expectSameSound(pair[0], pair[1], excerpt);

                std::array<Processor, 2> reopened;
                for (std::size_t i = 0; i < 2; ++i) restore(reopened[i], stateOf(pair[i]));
                expectSameSound(reopened[0], reopened[1], excerpt);
                EXPECT_EQ(reopened[1].strips()[1].name, "Click");
            }
        }
    }
}

TEST_F(PluginTest, ChoosingATemplateReadsTheRolesFromTheNewNames) {
    plugin.setRole(0, *findRole("lead_vocal"));
    const std::array names{"Anna", "Bass", "Kick", "Click", "Piano"};
    for (std::size_t i = 0; i < names.size(); ++i) plugin.rename(i, names[i]);
    for (std::size_t i = 4; i < 16; ++i) plugin.setRole(i, *findRole("unused"));
    Processor next;
    restore(next, stateOf(plugin));
    next.setTemplate("band");

    // assets/templates/band.json has drums at -6.5 and bass at -8.1, and holds the singer 3 LU under the whole mix.
    const auto strips = next.strips();
    EXPECT_NEAR(*strips[2].targetLu - *strips[1].targetLu, -6.5 + 8.1, 0.01);
    double mixPower = 0.0;
    for (std::size_t i = 0; i < 3; ++i) mixPower += std::pow(10.0, *strips[i].targetLu / 10.0);
    EXPECT_NEAR(*strips[0].targetLu - 10.0 * std::log10(mixPower), -3.0, 0.01);
    EXPECT_TRUE(strips[3].role->leftOut);
    EXPECT_EQ(strips[4].role->name, "unused");
    EXPECT_FALSE(next.hasNewNames());
}

TEST_F(PluginTest, ANewRoleOrTemplateKeepsWhatHasBeenLearnt) {
    const Audio input = sources(8);
    for (const bool soundCheck : {false, true}) {
        Processor own;
        rehearse(own, input, MixMode::ride, soundCheck);
        const auto before = own.strips();
        own.setRole(0, *findRole("bass"));
        own.setTemplate("band");
        for (std::size_t i = 0; i < 16; ++i) EXPECT_NEAR(own.strips()[i].gainDb, before[i].gainDb, 1e-9);

        // In silence there is nothing to learn from, so only the old levels can take the faders to their new targets.
        play(own, {std::vector(16, silence(8))});
        const auto after = own.strips();
        for (std::size_t i = 0; i < 16; ++i) {
            EXPECT_NEAR(outsideLufs(mono(input.channels[i])) + after[i].gainDb, -23.0 + *after[i].targetLu, 0.5) << i;
            EXPECT_EQ(after[i].remark, soundCheck ? "" : "learning");
        }
    }
}

TEST_F(PluginTest, AChannelThatBecomesMusicLeavesTheTalkersAtOnce) {
    for (const bool soundCheck : {false, true}) {
        Processor own;
        Audio input{std::vector(16, silence(10))};
        input.channels[1] = phrasing(10, -26, 2);
        rehearse(own, input, MixMode::speech, soundCheck);
        const Audio quiet{std::vector(16, silence(2))};
        play(own, quiet);
        const auto before = own.strips();
        for (std::size_t i = 2; i < 16; ++i) own.setRole(i, *findRole("fx"));
        play(own, quiet);
        // Silence was shared by sixteen, and is now shared by two.
        EXPECT_NEAR(own.strips()[1].gainDb - before[1].gainDb, 10.0 * std::log10(16.0 / 2.0), 0.3);
        EXPECT_NE(own.strips()[1].remark, "not heard yet");
    }
}

TEST_F(PluginTest, ASoundCheckListensWithTheRolesThatWereChosenBeforeIt) {
    // The overhead follows the kick, 12 dB down. Between unknown sources that is bleed, but within a kit it is meant.
    Audio input{std::vector(16, silence(8))};
    input.channels[0] = phrasing(8, -20, 1);
    input.channels[1] = gained(input.channels[0], -12.0);
    play(plugin, input);
    plugin.rename(0, "Kick");
    plugin.rename(1, "Overhead");
    plugin.setTemplate("band");
    HostParameters::set(*plugin.parameters.soundCheck, 1);
    rehearse(plugin, input, MixMode::ride, true);
    const auto channels = nlohmann::json::parse(stateOf(plugin)).at("channels");
    ASSERT_FALSE(channels[1].at("level_lufs").is_null());
    EXPECT_NEAR(channels[0].at("level_lufs").get<double>() - channels[1].at("level_lufs").get<double>(), 12.0, 0.5);
}

TEST_F(PluginTest, LoudspeakersLimitTheBoost) {
    Audio input = sources(12);
    rehearse(plugin, input, MixMode::ride, true);
    const double checkedDb = plugin.strips()[0].gainDb;
    input.channels[0] = gained(input.channels[0], -7.0);
    play(plugin, input);
    EXPECT_NEAR(plugin.strips()[0].gainDb - checkedDb, 7.0, 0.3);
    HostParameters::set(*plugin.parameters.loudspeakers, 1);
    play(plugin, between(input, 0.0, 4.0));
    EXPECT_NEAR(plugin.strips()[0].gainDb - checkedDb, 3.0, 0.1);
}

TEST_F(PluginTest, AFaderThatIsHandedBackStaysWhereItWasPut) {
    Audio input = sources(8);
    rehearse(plugin, input, MixMode::ride, true);
    input.channels[1] = gained(input.channels[1], 5.0); // Poise would now turn this one down by itself.
    const std::array putAtDb{plugin.strips()[0].gainDb + 4.0, plugin.strips()[1].gainDb - 7.0};
    for (std::size_t i = 0; i < 2; ++i) plugin.setGain(i, putAtDb[i]);
    play(plugin, input);
    plugin.press(0, Switch::automatic);
    plugin.setGain(1, std::nullopt);
    play(plugin, input);
    for (std::size_t i = 0; i < 2; ++i) {
        EXPECT_EQ(plugin.parameters.values().channels[i].state, ChannelState::automatic);
        EXPECT_NEAR(plugin.strips()[i].gainDb, putAtDb[i], 0.3);
    }
    EXPECT_NEAR(plugin.parameters.values().channels[0].offsetLu, 4.0, 0.3);
    EXPECT_NEAR(plugin.parameters.values().channels[1].offsetLu, -7.0 + 5.0, 0.3);
}

TEST_F(PluginTest, AFaderThatWasNotMovedOrNotHeardIsHandedBackWithItsTarget) {
    plugin.setGain(0, -20.0);
    plugin.press(0, Switch::manual);
    EXPECT_EQ(plugin.parameters.values().channels[0].offsetLu, 0.0);
    rehearse(plugin, sources(6, MixMode::speech), MixMode::speech, true);
    ASSERT_EQ(plugin.strips()[0].remark, "");
    for (int press = 0; press < 2; ++press) plugin.press(0, Switch::manual);
    EXPECT_EQ(plugin.parameters.values().channels[0].offsetLu, 0.0);
}

TEST_F(PluginTest, AVst3ProjectKeepsItsNumberingAndItsStripsNameTheHostsChannels) {
    juce::AudioProcessor::setTypeOfNextNewPlugin(juce::AudioProcessor::wrapperType_VST3);
    std::array<Processor, 2> pair;
    juce::AudioProcessor::setTypeOfNextNewPlugin(juce::AudioProcessor::wrapperType_Undefined);
    const auto surround = juce::AudioChannelSet::create7point1();
    ASSERT_TRUE(pair[1].setBusesLayout({{surround}, {surround}}));
    restore(pair[1], stateOf(pair[0]));
    EXPECT_EQ(pair[1].strips()[4].input, "5");
    restore(pair[0], readBytes(fs::path(POISE_TESTS_DIR) / "released/plugin_state_v1.json"));
    restore(pair[1], stateOf(pair[0]));
    EXPECT_EQ(pair[1].strips()[4].input, "7");
}

TEST_F(PluginTest, AMutedChannelStaysSilentWhenTheModeChanges) {
    HostParameters::set(*plugin.parameters.output, 1);
    plugin.press(0, Switch::mute);
    const Audio output = play(plugin, {std::vector(16, noise(2, -20, 1))}, [this](std::size_t block) {
        HostParameters::set(*plugin.parameters.mode, block < 100 ? 0 : 1);
    });
    EXPECT_LT(rmsDb(between(output.channels[0], 0.5, 2.0)), -200.0);
}

TEST_F(PluginTest, TheFirstFormatOfItsStateStillOpens) {
    restore(plugin, readBytes(fs::path(POISE_TESTS_DIR) / "released/plugin_state_v1.json"));
    EXPECT_EQ(plugin.trouble(), "");
    EXPECT_EQ(plugin.parameters.values().mode, MixMode::speech);
    const auto strips = plugin.strips();
    EXPECT_EQ(strips[0].name, "Anna");
    EXPECT_NEAR(strips[0].gainDb, -23.0 + 1.5 + 30.0 + 10.0 * std::log10(1.0 / 15.0), 0.01); // Fifteen share the gain.
    EXPECT_EQ(strips[1].role->name, "fx");
    EXPECT_EQ(strips[1].gainDb, -11.0);
    EXPECT_EQ(strips[1].pan, -0.25);
}

TEST_F(PluginTest, AStateThatItCannotReadIsHandedBackWhole) {
    for (const std::string state : {R"({"format": "poise-plugin", "version": 99})", "damaged"}) {
        restore(plugin, state);
        EXPECT_THAT(plugin.trouble(), testing::HasSubstr("saved state"));
        EXPECT_EQ(stateOf(plugin), state);
    }
}

} // namespace
} // namespace poise::test
