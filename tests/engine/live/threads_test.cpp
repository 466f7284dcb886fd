// Built with ThreadSanitizer, which makes it fail on any race: one thread plays and records while another changes
// every control and reads every meter.

#include "engine/job/job.h"
#include "engine/live/recorder.h"
#include "engine/live/take_recorder.h"
#include "engine/playback/player.h"
#include "tests/helpers/files.h"
#include "tests/helpers/stage.h"

#include <gtest/gtest.h>

namespace poise::test {
namespace {

void changeEverything(Show& show, std::size_t turn) {
    const std::size_t channel = turn % 3;
    const auto value = static_cast<double>(turn % 11) - 5.0;
    show.setTarget(turn % 2, channel, value);
    show.setFader(channel, value);
    show.setState(channel, turn % 5 == 0 ? static_cast<ChannelState>(turn % 4) : ChannelState::automatic);
    show.setPan(channel, value / 5.0);
    show.setWeight(channel, value);
    show.setMaster(turn % 2, value);
    show.setFrozen(turn % 13 == 0);
    show.setSoundCheck(turn % 1000 < 10);
    show.setRiding({.rangeDb = 6.0 + value, .ceilingDbfs = value - 5.0});
    EXPECT_TRUE(std::isfinite(show.snapshot().tracks[channel].gainDb));
}

void playWhileChanging(Session session) {
    const Scratch folder;
    session.monitors = {{.name = "Vox", .outputs = {3}}};
    session.streamMix.outputs = {4};
    Show show(session);
    TakeRecorder takes(show, 48000);
    takes.start(folder.path());
    Recorder recorder(folder / "show.wav", 48000, 3);
    const Audio audio{{phrasing(4, -20, 1), phrasing(4, -30, 2), noise(4, -25, 3)}};
    std::atomic<bool> ended = false;
    std::jthread player([&] {
        AudioBuffer out(4, 128);
        audio.inBlocks(128, [&](const AudioBlock& block) {
            takes.process(block, out.channels());
            recorder.add({out.channels().first(3), block.frames});
            std::this_thread::sleep_for(std::chrono::microseconds(300));
        });
        ended = true;
    });
    for (std::size_t turn = 0; !ended; ++turn) {
        changeEverything(show, turn);
        const TakeStatus take = takes.poll();
        if (!takes.isRecording()) takes.start(folder.path());
        if (take.seconds > 0.5) takes.stop();
    }
    player.join();
    recorder.finish();
    takes.finish();
    EXPECT_FALSE(takes.poll().failed);
    EXPECT_GT(readAudio(folder / "take-001/Vox.wav").frames(), 24000U);
    EXPECT_EQ(show.readings().frames, 400U);
    EXPECT_EQ(readAudio(folder / "show.wav").frames(), audio.frames());
}

TEST(Threads, DoNotRace) {
    Session session = stageSession({"Vox", "Choir", "Audio 3"});
    session.model.setModel("gm");
    playWhileChanging(session);
    session.mode = MixMode::speech;
    playWhileChanging(session);
    session.mode = MixMode::ride;
    session.riding.preset = Preset::thesis;
    playWhileChanging(session);
}

TEST(Threads, DoNotRaceInPlayback) {
    const Scratch folder;
    SongFeatures song{.sampleRateHz = 48000, .samples = 48000, .seriesTiming = {}, .spectraTiming = {}, .tracks = {}};
    song.tracks.emplace_back().channels = 1;
    const Track track{.name = "Vox",
                      .source = TrackSource::ofFile(writeAudio(folder / "Vox.wav", mono(noise(1, -20, 1))))};
    const auto caches = makeCaches();
    Player player({track}, song, 48000, *caches);
    const std::jthread audio([&player](const std::stop_token& stop) {
        AudioBuffer out(2, 128);
        for (; !stop.stop_requested(); std::this_thread::sleep_for(std::chrono::microseconds(200)))
            player.process(out.channels(), 128);
    });
    std::size_t heard = 0;
    for (int turn = 0; heard < 96000; ++turn) {
        player.setVoicing({{{{0.1F * static_cast<float>(turn % 5), 0.5F}}}});
        player.setPlaying(turn % 7 != 0);
        if (turn % 20 == 0) player.seek(0.1 * (turn % 9), 0.2, 0.6);
        player.tap().drain([&heard](const AudioBlock& block) { heard += block.frames; });
        ASSERT_LT(player.takePeak(0), 1.0F);
        ASSERT_EQ(player.takeFailure(), "");
        std::this_thread::sleep_for(std::chrono::milliseconds(2));
    }
}

} // namespace
} // namespace poise::test
