#include "tests/app/gui/expected_output.h"
#include "tests/app/gui/lv2_host.h"
#include "tests/helpers/process.h"

#include <gtest/gtest.h>

namespace poise::test {
namespace {

void expectMix(const Audio& output, const Played& core) {
    EXPECT_GT(rmsDb(core.buses.channels[0]), -40.0);
    for (std::size_t i = 0; i < output.channels.size(); ++i)
        EXPECT_EQ(largestDifference(output.channels[i], i < 2 ? core.buses.channels[i] : Samples(output.frames())), 0.0)
            << i;
}

void expectEachInPlace(const Audio& output, const Played& core) {
    for (std::size_t i = 0; i < core.channels.channels.size(); ++i)
        EXPECT_EQ(largestDifference(output.channels.at(i), core.channels.channels[i]), 0.0) << i;
}

TEST(Lv2Host, GetsTheCoresOutputWithNoLatency) {
    const Audio input = hostInput(16);
    float latency = -1.0F;
    expectMix(playThroughLv2(input, {{"ch2_target", 3.0F}}, 256, latency), playCore(input, MixMode::ride));
    EXPECT_EQ(latency, 0.0F);
    expectEachInPlace(playThroughLv2(input, {{"ch2_target", 3.0F}, {"mode", 1.0F}, {"output", 1.0F}}, 4099, latency),
                      playCore(input, MixMode::speech));
}

Audio playThroughVst3(const Audio& input, const Arguments& settings) {
    const Scratch folder;
    writeAudio(folder / "in.wav", input);
    Arguments words{POISE_PYTHON, fs::path(POISE_TESTS_DIR) / "app/gui/vst3_host.py",
                    fs::path(POISE_PLUGINS_DIR) / "Poise.vst3", "in.wav", "out.wav"};
    words.insert(words.end(), settings.begin(), settings.end());
    const Outcome outcome = Process(words, folder.path()).wait();
    if (outcome.status != 0) throw std::runtime_error("the host failed: " + outcome.err);
    return readAudio(folder / "out.wav");
}

TEST(Vst3Host, GetsTheCoresOutputFromASavedState) {
    const std::string threeUp = "ch_2_target_lu=" + std::to_string((3.0 + 36.0) / 72.0);
    const Audio sixteen = hostInput(16);
    expectMix(playThroughVst3(sixteen, {threeUp}), playCore(sixteen, MixMode::ride));
    const Audio four = hostInput(4);
    expectEachInPlace(playThroughVst3(four, {threeUp, "mode=1", "output=1"}), playCore(four, MixMode::speech));
}

} // namespace
} // namespace poise::test
