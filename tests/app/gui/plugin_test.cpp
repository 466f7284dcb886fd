#include "app/plugin/processor.h"
#include "tests/app/gui/expected_output.h"
#include "tests/helpers/allocation_counter.h"
#include "tests/helpers/files.h"

#include <gmock/gmock.h>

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
