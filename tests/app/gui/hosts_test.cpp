#include "tests/app/gui/expected_output.h"
#include "tests/app/gui/lv2_host.h"
#include "tests/app/gui/vst3_bus_host.h"
#include "tests/helpers/process.h"

#include <gtest/gtest.h>
#include <nlohmann/json.hpp>
#include <pluginterfaces/vst/ivstaudioprocessor.h>

#include <bit>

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

/// Channel N is manual at -N dB. Odd channels are panned hard left, and even ones hard right.
nlohmann::json steppedState(int output) {
    auto state = nlohmann::json::parse(readBytes(fs::path(POISE_TESTS_DIR) / "released/plugin_state_v1.json"));
    state["channels"].clear();
    state["parameters"] = {{"output", output}};
    for (int channel = 1; channel <= 16; ++channel) {
        const std::string id = "ch" + std::to_string(channel);
        state["parameters"].update(
            {{id + "_state", 1}, {id + "_gain", -channel}, {id + "_pan", channel % 2 == 1 ? -1 : 1}});
    }
    return state;
}

/// Input N has its peaks at -20 - 0.01 N dBFS, so the level of an output tells its input as well as its fader.
std::vector<double> peaksThroughVst3Db(std::uint64_t inputs, std::uint64_t outputs, const nlohmann::json& state) {
    Audio input;
    for (int channel = 1; channel <= std::popcount(inputs); ++channel)
        input.channels.push_back(sine(0.01, -20.0 - 0.01 * channel));
    std::vector<double> peaksDb;
    for (const Samples& channel : playThroughVst3Buses(input, inputs, outputs, state.dump()).channels)
        peaksDb.push_back(20.0 * std::log10(std::ranges::max(channel)));
    return peaksDb;
}

TEST(Vst3Host, ChannelNIsTheHostsChannelNInEveryLayout) {
    using namespace Steinberg::Vst::SpeakerArr;
    // clang-format off
    const std::vector<std::uint64_t> layouts{
        kStereo, kStereoSide, k30Cine, k31Music, k40Cine, k40Music, k50, k51, k60Cine, k61Music, k70Cine,
        k70Music, k71Cine, k71Music, k71CineFullRear, k71Proximity, k80Cube, k81Music, k90Cine, k101Cine, k50_4,
        k51_4, k70_2, k71_2, k70_4, k71_4, k70_6, k71_6, k90_4, k91_4, k90_6, k91_6, k102, k111, k122, k131,
        k140, kAmbi1stOrderACN, kAmbi2cdOrderACN, kAmbi3rdOrderACN, k71CineFullRear | k71_2, kAmbi2cdOrderACN |
        kStereoTS | kStereoBF};
    // clang-format on
    std::vector<std::pair<std::uint64_t, std::uint64_t>> buses{{k71Music, k71Cine}, {kAmbi3rdOrderACN, k91_6}};
    for (const std::uint64_t layout : layouts) buses.emplace_back(layout, layout);
    nlohmann::json state = steppedState(1);
    state["host_order"] = true;
    for (const auto& [inputs, outputs] : buses) {
        const std::vector<double> peaksDb = peaksThroughVst3Db(inputs, outputs, state);
        for (std::size_t i = 0; i < peaksDb.size(); ++i)
            EXPECT_NEAR(peaksDb[i], -20.0 - 1.01 * static_cast<double>(i + 1), 0.001) << inputs << " to " << outputs;
    }
}

TEST(Vst3Host, TheMixIsOnTheHostsFirstTwoOutputs) {
    using namespace Steinberg::Vst::SpeakerArr;
    nlohmann::json state = steppedState(0);
    state["host_order"] = true;
    for (const std::uint64_t outputs : {kStereo, k91_6}) {
        const std::vector<double> peaksDb = peaksThroughVst3Db(k91_6, outputs, state);
        // Each even channel is 1.01 dB under the odd one before it.
        EXPECT_NEAR(peaksDb[0] - peaksDb[1], 1.01, 0.001);
        for (std::size_t i = 2; i < peaksDb.size(); ++i) EXPECT_EQ(peaksDb[i], -HUGE_VAL) << i;
    }
}

TEST(Vst3Host, AStateOfTheFirstFormatKeepsEachFaderOnItsSource) {
    using Steinberg::Vst::SpeakerArr::k71Music;
    const std::vector<double> peaksDb = peaksThroughVst3Db(k71Music, k71Music, steppedState(1));
    const std::array faders{1, 2, 3, 4, 7, 8, 5, 6};
    for (std::size_t i = 0; i < faders.size(); ++i)
        EXPECT_NEAR(peaksDb[i], -20.0 - 0.01 * static_cast<double>(i + 1) - faders[i], 0.001) << i;
}

} // namespace
} // namespace poise::test
