#include "engine/live/recorder.h"
#include "engine/live/take_recorder.h"
#include "engine/support/random.h"
#include "tests/helpers/allocation_counter.h"
#include "tests/helpers/files.h"
#include "tests/helpers/stage.h"

#include <gtest/gtest.h>
#include <malloc.h>

#include <mutex>

namespace poise::test {
namespace {

struct Rigging {
    std::string label, model;
    MixMode mode = MixMode::ride;
    Riding riding{};
};

std::vector<Rigging> riggings() {
    std::vector<Rigging> all{{"speech", "ebu", MixMode::speech},
                             {"lookAhead", "ebu", MixMode::ride, {.lookAhead = true}},
                             {"thesis", "gm", MixMode::ride, {.preset = Preset::thesis}},
                             {"thesisFeedforward", "gm", MixMode::ride, {.preset = Preset::thesisFeedforward}}};
    for (const ModelInfo& model : allModels()) {
        all.push_back({std::string(model.name), std::string(model.name)});
        std::erase(all.back().label, '-');
    }
    return all;
}

/// A stereo channel, a monitor and a hot master, so that every part has work to do.
class EveryRigging : public testing::TestWithParam<Rigging> {
protected:
    static Session session() {
        Session made = stageSession({"Vox", "Choir", "Audio 3"});
        made.tracks[2].channel.inputs = {3, 4};
        made.tracks[1].pan = 0.4;
        made.mode = GetParam().mode;
        made.riding = GetParam().riding;
        made.model.setModel(GetParam().model);
        made.mainMix.masterDb = 12.0;
        made.monitors = {{.name = "Vox", .outputs = {3}}};
        return made;
    }

    /// The singer's rhythm must differ from the choir's, or the singer would be its bleed.
    static Audio input(double seconds, int rateHz = 48000) {
        return {{phrasing(seconds, -30, 4), phrasing(seconds, -15, 2), sine(seconds, -25, 90), noise(seconds, -35, 3)},
                rateHz};
    }
};

TEST(Counters, SeeAllocationsAndLocks) {
    const std::size_t allocations = allocationsSoFar();
    const std::size_t locks = locksSoFar();
    static std::mutex mutex;
    const std::scoped_lock lock(mutex);
    EXPECT_EQ(silence(1.0).size(), 48000U);
    EXPECT_GT(allocationsSoFar(), allocations);
#if !defined(__SANITIZE_ADDRESS__) && !defined(__SANITIZE_THREAD__)
    EXPECT_GT(locksSoFar(), locks);
#else
    EXPECT_EQ(locksSoFar(), locks);
#endif
}

TEST_P(EveryRigging, TheCallbackNeitherAllocatesNorLocks) {
    const Scratch folder;
    Session streamed = session();
    streamed.streamMix.outputs = {4, 5};
    Show show(streamed);
    Recorder recorder(folder / "show.wav", 48000, 2);
    TakeRecorder takes(show, 48000);
    AudioBuffer out(5, 128);
    std::size_t blocks = 0;
    std::size_t offences = 0;
    input(6.0).inBlocks(128, [&](const AudioBlock& block) {
        if (++blocks % 100 == 0) {
            show.setSoundCheck(blocks < 1000);
            show.setState(1, static_cast<ChannelState>(blocks / 100 % 4));
            show.setTarget(0, 0, static_cast<double>(blocks % 7));
            if (blocks % 800 == 100) takes.start(folder.path());
            if (blocks % 800 == 700) takes.stop();
            std::this_thread::sleep_for(
                std::chrono::milliseconds(20)); // For the helper to have something to hand over.
        }
        const std::size_t before = allocationsSoFar() + locksSoFar();
        takes.process(block, out.channels());
        recorder.add({out.channels().first(2), block.frames});
        offences += allocationsSoFar() + locksSoFar() - before;
    });
    EXPECT_EQ(offences, 0U);
    takes.finish();
    EXPECT_EQ(takes.poll().folder, folder / "take-003");
    EXPECT_TRUE(show.readings().channels[0].levelLufs);
}

TEST_P(EveryRigging, BlockSizeChangesNoSample) {
    const Audio audio = input(4.5, 44100); // At this rate the steps of speech mode differ in length.
    Show reference(session(), Pace::offline);
    const Played expected = play(reference, audio, 441);
    ASSERT_GT(std::abs(expected.frames.back().channels[0].gainDb() - expected.frames.front().channels[0].gainDb()),
              1.0);
    Random random(GetParam().label.size());
    for (const std::size_t blockFrames :
         {1UL, 7UL, 64UL, 1000UL, 4096UL, 1 + random.below(500), 1 + random.below(9000)}) {
        Show show(session(), Pace::offline);
        EXPECT_TRUE(play(show, audio, blockFrames).buses.channels == expected.buses.channels) << blockFrames;
    }
}

INSTANTIATE_TEST_SUITE_P(Live, EveryRigging, testing::ValuesIn(riggings()),
                         [](const auto& each) { return each.param.label; });

TEST(RealTime, AHelperThreadThatKeepsUpChangesNoSample) {
    Session session = stageSession({"Bass", "Vox"});
    session.model.setModel("gm");
    const Audio audio{{sine(5.7, -20, 60), noise(5.7, -30, 1)}};
    Show within(session, Pace::offline);
    const Played expected = play(within, audio);
    ASSERT_TRUE(expected.frames.back().channels[0].loudnessLu);

    // On a busy machine it may fall behind, and says so. It then gets longer.
    for (auto pause = std::chrono::milliseconds(25);; pause *= 3) {
        Show beside(session, Pace::realTime);
        Samples left;
        for (int batch = 0; batch < 30; ++batch) {
            left = joined({left, play(beside, between(audio, 0.19 * batch, 0.19 * (batch + 1))).buses.channels[0]});
            std::this_thread::sleep_for(pause);
        }
        if (beside.readings().lateModelBatches > 0 && pause.count() < 1000) continue;
        EXPECT_TRUE(left == expected.buses.channels[0]);
        break;
    }
}

TEST(RealTime, AddsNoLatencyAndAppliesOnlyGain) {
    const Audio audio{{noise(2.0, -30, 1)}};
    Show show(checkedSession({"Vox"}, audio));
    show.setFrozen(true);
    const Played played = play(show, audio);
    const double gainDb = played.frames.back().channels[0].gainDb() - 3.0103; // A centre pan.
    EXPECT_LT(largestDifference(played.buses.channels[0], gained(audio.channels[0], gainDb)), 1e-6);
    EXPECT_EQ(show.core().latencySamples(), 0U);
}

TEST(RealTime, SixHoursBringNoDriftAndNoGrowth) {
    // At this rate frames are 110 and 111 samples long. The loop is not a whole number of them.
    constexpr int rateHz = 11025;
    const Audio loop{{noise(7.3, -20, 1, rateHz), noise(7.3, -33, 2, rateHz), sine(7.3, -26, 110, rateHz)}, rateHz};
    Session session = stageSession({"Vox", "Guitar", "Bass"});
    session.model.setModel("rms"); // Any model but ebu brings in the feedback loop, which could wander.
    Show show(session, Pace::offline);
    show.prepare(rateHz);
    AudioBuffer out(2, loop.frames());
    const std::array lines{loop.channels[0].data(), loop.channels[1].data(), loop.channels[2].data()};
    std::size_t samples = 0;
    const auto playUntil = [&](std::size_t seconds) {
        for (; samples < seconds * rateHz; samples += loop.frames())
            show.core().process({lines, loop.frames()}, {out.channels()});
        return show.readings();
    };
    const Readings early = playUntil(300);
    const std::size_t bytesEarly = mallinfo2().uordblks;
    for (std::size_t minute = 10; minute <= 360; ++minute) {
        const Readings now = playUntil(60 * minute);
        for (std::size_t i = 0; i < 3; ++i)
            ASSERT_NEAR(now.channels[i].gainDb(), early.channels[i].gainDb(), 0.1) << minute;
    }
    EXPECT_LE(mallinfo2().uordblks, bytesEarly + 4096);
    EXPECT_NEAR(static_cast<double>(show.readings().frames), 100.0 * static_cast<double>(samples) / rateHz, 1.0);
    EXPECT_NEAR(early.channels[1].gainDb() - early.channels[0].gainDb(), 13.0, 0.2);
}

} // namespace
} // namespace poise::test
