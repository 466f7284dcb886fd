#include "engine/io/audio_reader.h"
#include "engine/live/take_names.h"
#include "engine/live/take_recorder.h"
#include "engine/support/text.h"
#include "tests/helpers/process.h"
#include "tests/helpers/stage.h"

#include <gmock/gmock.h>

#include <set>

namespace poise::test {
namespace {

class TakeTest : public testing::Test {
protected:
    static constexpr double halfStep = 0x1p-24;

    /// Returns what the outputs played.
    static Audio playThrough(TakeRecorder& recorder, const Show& show, const Audio& inputs, std::size_t blockFrames) {
        Audio played{std::vector<Samples>(show.outputs().size()), inputs.rateHz};
        AudioBuffer out(played.channels.size(), blockFrames);
        inputs.inBlocks(blockFrames, [&](const AudioBlock& block) {
            recorder.process(block, out.channels());
            for (std::size_t i = 0; i < played.channels.size(); ++i)
                played.channels[i].insert(played.channels[i].end(), out[i], out[i] + block.frames);
        });
        return played;
    }

    Audio record(Show& show, const Audio& inputs, std::size_t blockFrames = 128) const {
        show.prepare(inputs.rateHz);
        TakeRecorder recorder(show, inputs.rateHz);
        recorder.start(folder.path());
        Audio played = playThrough(recorder, show, inputs, blockFrames);
        recorder.finish();
        EXPECT_FALSE(recorder.poll().failed);
        return played;
    }

    Samples recorded(const std::string& name, std::size_t side = 0, const std::string& take = "take-001") const {
        return readAudio(folder / take / name).channels.at(side);
    }

    static Samples advanced(Samples samples, std::size_t count) {
        samples.erase(samples.begin(), samples.begin() + static_cast<std::ptrdiff_t>(count));
        samples.resize(samples.size() + count);
        return samples;
    }

    Scratch folder;
};

TEST_F(TakeTest, HoldsTheInputsAsTheyCameAndTheMixesInStepWithThem) {
    constexpr int rateHz = 22050; // Its frames differ in length.
    Session session = stageSession({"Vox", "Keys"});
    session.tracks[1].channel.inputs = {2, 3};
    session.monitors = {{.name = "Vox", .outputs = {3}}};
    session.streamMix.outputs = {4, 5};
    session.riding.lookAhead = true;
    Show show(session, Pace::offline);
    show.setHighPass(0, 200.0);
    show.setInverted(0, true);
    const Audio inputs{{noise(2, -20, 1, rateHz), noise(2, -30, 2, rateHz), noise(2, -25, 3, rateHz)}, rateHz};
    const Audio played = record(show, inputs, 1000);

    EXPECT_LE(largestDifference(recorded("Vox.wav"), inputs.channels[0]), halfStep);
    ASSERT_GT(show.core().latencySamples(), 0U);
    for (const std::size_t side : {0U, 1U}) {
        EXPECT_LE(largestDifference(recorded("Keys.wav", side), inputs.channels[1 + side]), halfStep);
        EXPECT_LE(largestDifference(recorded("main-mix.wav", side),
                                    advanced(played.channels[side], show.core().latencySamples())),
                  halfStep);
        EXPECT_LE(largestDifference(recorded("stream-mix.wav", side),
                                    advanced(played.channels[3 + side], show.core().streamLatencySamples())),
                  halfStep);
    }
    for (const char* name : {"Vox.wav", "Keys.wav", "main-mix.wav", "stream-mix.wav"})
        EXPECT_EQ(recorded(name).size(), inputs.frames()) << name;

    Show unrecorded(session, Pace::offline);
    unrecorded.setHighPass(0, 200.0);
    unrecorded.setInverted(0, true);
    EXPECT_TRUE(play(unrecorded, inputs).buses.channels == played.channels);
}

TEST_F(TakeTest, WhatIsNoNumberIsSilentAndWhatIsTooLargeIsClipped) {
    Show show(stageSession({"Vox"}), Pace::offline);
    Samples input(480, 0.25F);
    std::ranges::copy(std::array{NAN, INFINITY, 3.0F, -1e30F}, input.begin());
    record(show, mono(input));
    EXPECT_THAT(between(recorded("Vox.wav"), 0.0, 5 / 48000.0), testing::ElementsAre(0, 0, 1 - 0x1p-23F, -1, 0.25F));
}

TEST_F(TakeTest, TheMovesAreTheGainsThatMadeTheMix) {
    Show show(stageSession({"=Vox"}), Pace::offline);
    const Audio input = mono(noise(3, -40, 1));
    const Audio played = record(show, input, 4096);

    const auto lines = splitAt("\n", readBytes(folder / "take-001/fader-moves.csv"));
    ASSERT_GE(lines.size(), 302U);
    EXPECT_EQ(lines[0], R"(time_s,"'=Vox",master_db)");
    std::set<double> gainsDb;
    for (std::size_t frame = 1; frame <= 300; ++frame) {
        const auto cells = splitAt(",", lines[1 + frame]);
        ASSERT_NEAR(std::stod(cells[0]), 0.01 * static_cast<double>(frame), 1e-9);
        const std::size_t last = 480 * frame - 1;
        const double heardDb = 20 * std::log10(played.channels[0][last] / input.channels[0][last]) + 3.0103;
        ASSERT_NEAR(std::stod(cells[1]) + std::stod(cells[2]), heardDb, 0.02) << frame;
        gainsDb.insert(std::stod(cells[1]));
    }
    EXPECT_GT(*gainsDb.rbegin() - *gainsDb.begin(), 3.0);
}

TEST_F(TakeTest, TakesStartAndEndWhileTheAudioRuns) {
    Show show(stageSession({"Vox"}), Pace::offline);
    TakeRecorder recorder(show, 48000);
    const Audio input = mono(noise(2, -20, 1));
    const auto playFrom = [&](double from, double to) { playThrough(recorder, show, between(input, from, to), 64); };
    playFrom(0.0, 0.505);
    recorder.start(folder.path());
    playFrom(0.505, 1.0);
    recorder.stop();
    playFrom(1.0, 1.25);
    recorder.start(folder.path(), 0.5);
    show.setRole(0, *findRole("speech"));
    recorder.poll();
    playFrom(1.25, 2.0);
    recorder.finish();

    EXPECT_LE(largestDifference(recorded("Vox.wav"), between(input.channels[0], 0.51, 1.0)), halfStep);
    EXPECT_EQ(recorded("Vox.wav").size(), 49U * 480);
    EXPECT_LE(largestDifference(recorded("Vox.wav", 0, "take-002"), between(input.channels[0], 1.25, 1.75)), halfStep);
    EXPECT_THAT(readBytes(folder / "take-002/poise-take.json"), testing::HasSubstr(R"("role": "speech")"));
    const TakeStatus status = recorder.poll();
    EXPECT_EQ(status.folder, folder / "take-002");
    EXPECT_DOUBLE_EQ(status.seconds, 0.5);
}

TEST_F(TakeTest, ASlowDiskLeavesSilenceAndTimeStaysTrue) {
    Show show(stageSession({"Vox"}), Pace::offline);
    TakeRecorder recorder(show, 48000, {.bufferSeconds = 1.0});
    recorder.start(folder.path());
    // Audio that comes much too quickly is as good as a disk that is too slow.
    const Audio loop = mono(noise(2.5, -20, 1));
    TakeStatus status;
    std::size_t loops = 0;
    for (; !status.failed && loops < 1000; ++loops) {
        playThrough(recorder, show, loop, 480);
        status = recorder.poll();
    }
    ASSERT_THAT(status.news, testing::Contains(testing::HasSubstr("the disk is too slow")));
    const double secondsSoFar = 2.5 * static_cast<double>(loops);
    ASSERT_TRUE(eventually([&] {
        playThrough(recorder, show, loop, 480);
        return recorder.poll().seconds > secondsSoFar;
    }));
    EXPECT_TRUE(recorder.isRecording());
    recorder.finish();
    EXPECT_THAT(recorder.poll().news, testing::Contains(testing::HasSubstr("are silent in every file")));

    const Samples take = recorded("Vox.wav");
    EXPECT_GE(std::ranges::count(take, 0.0F), 480);
    EXPECT_NE(take.back(), 0.0F);
    for (std::size_t i = 0; i < take.size(); ++i)
        ASSERT_TRUE(take[i] == 0.0F || std::abs(take[i] - loop.channels[0][i % loop.frames()]) <= halfStep) << i;
}

TEST_F(TakeTest, ATakeThatFailsEndsAndAnotherCanFollow) {
    Show show(stageSession({"Vox"}), Pace::offline);
    TakeRecorder recorder(show, 48000);
    const Audio input = mono(noise(0.5, -20, 1));
    recorder.start(writeBytes(folder / "file", "no folder"));
    playThrough(recorder, show, input, 480);
    ASSERT_TRUE(eventually([&] { return !recorder.isRecording(); }));
    EXPECT_THAT(recorder.poll().news, testing::ElementsAre(testing::HasSubstr("so no take is recorded")));

    recorder.start(folder.path());
    playThrough(recorder, show, input, 480);
    recorder.finish();
    EXPECT_TRUE(recorder.poll().failed);
    EXPECT_EQ(recorded("Vox.wav").size(), input.frames());
}

TEST_F(TakeTest, AVeryLongTakeGoesOnInAnotherWithoutABreak) {
    Show show(stageSession({"Vox"}), Pace::offline);
    TakeRecorder recorder(show, 48000, {.longestSeconds = 0.3});
    const Audio input = mono(noise(1, -20, 1));
    recorder.start(folder.path());
    playThrough(recorder, show, between(input, 0.0, 0.605), 4800);
    ASSERT_TRUE(eventually([&] { return recorder.poll().seconds >= 0.3; }));
    playThrough(recorder, show, between(input, 0.605, 1.0), 480);
    recorder.finish();
    const Samples whole = joined({recorded("Vox.wav"), recorded("Vox.wav", 0, "take-002")});
    EXPECT_LE(largestDifference(whole, input.channels[0]), halfStep);
}

TEST_F(TakeTest, ATakeThatIsDeletedSaysSo) {
    Show show(stageSession({"Vox"}), Pace::offline);
    TakeRecorder recorder(show, 48000);
    const Audio input = mono(noise(0.5, -20, 1));
    recorder.start(folder.path());
    playThrough(recorder, show, input, 480);
    ASSERT_TRUE(eventually([&] { return recorder.poll().seconds > 0.0; }));
    fs::remove_all(folder / "take-001");
    playThrough(recorder, show, input, 480);
    recorder.finish();
    EXPECT_THAT(recorder.poll().news, testing::Contains(testing::HasSubstr("take-001: it has been deleted")));
}

TEST_F(TakeTest, NumbersOnlyRiseAndAreNeverShared) {
    fs::create_directory(folder / "take-002");
    fs::create_directory(folder / "Take-007 sermon");
    writeBytes(folder / "take-998.zip", "");
    EXPECT_EQ(createTakeFolder(folder.path()), folder / "take-999");

    const auto createMany = [this] {
        std::set<fs::path> made;
        for (int i = 0; i < 100; ++i) made.insert(createTakeFolder(folder.path()));
        return made;
    };
    auto others = std::async(std::launch::async, createMany);
    std::set<fs::path> all = createMany();
    all.merge(others.get());
    EXPECT_EQ(all.size(), 200U);
    EXPECT_TRUE(all.contains(folder / "take-1000"));
}

TEST_F(TakeTest, FilesHaveNamesThatAnyDiskCanHold) {
    const std::vector<std::pair<std::string, std::string>> cases{
        {"Vox", "Vox.wav"},
        {"VOX", "VOX (2).wav"},
        {"Main-Mix", "Main-Mix (2).wav"},
        {"a:b*c?\\\"<>|", "a_b_c______.wav"},
        {"..", "_...wav"},
        {"Aux", "_Aux.wav"},
        {"com1.x", "_com1.x.wav"},
        {"Aux 1", "Aux 1.wav"},
        {"tab\there\n", "tab here.wav"},
        {" ", "_.wav"},
        {"Бас", "Бас.wav"},
        {"бас", "бас (2).wav"},
        {std::string(119, 'x') + "声", std::string(119, 'x') + ".wav"}};
    Session session;
    for (const auto& each : cases) session.tracks.push_back({.name = each.first});
    const TakeList list = takeListOf(session);
    for (std::size_t i = 0; i < cases.size(); ++i) EXPECT_EQ(list.channels[i].file, cases[i].second);
}

/// The files are sparse, so this takes no room.
TEST_F(TakeTest, AFileIsValidOnBothSidesOfFourGibibytes) {
    const auto framesAndEnd = [](const fs::path& path) {
        SF_INFO info{};
        const std::unique_ptr<SNDFILE, int (*)(SNDFILE*)> file(sf_open(path.c_str(), SFM_READ, &info), sf_close);
        float last = 0.0F;
        if (sf_seek(file.get(), -1, SEEK_END) >= 0) sf_read_float(file.get(), &last, 1);
        return std::tuple(static_cast<std::size_t>(info.frames), last, info.format & SF_FORMAT_TYPEMASK);
    };
    const fs::path path = folder / "long.wav";
    const GrowingWav wav(path, 48000, 1);
    const std::array half{std::byte{0}, std::byte{0}, std::byte{0x40}};
    // 72 bytes of the header count towards the 2^32 - 2 that RIFF can state.
    constexpr std::size_t mostInRiff = (0xFFFFFFFE - 72) / 3;
    for (const std::size_t frames : {std::size_t{1}, mostInRiff, mostInRiff + 1, 2 * mostInRiff}) {
        wav.write(frames - 1, half);
        EXPECT_EQ(framesAndEnd(path), std::tuple(frames, 0.5F, frames > mostInRiff ? SF_FORMAT_RF64 : SF_FORMAT_WAV));
        const auto reader = openAudio(File(path));
        EXPECT_EQ(reader->info().frames, frames);
        EXPECT_THAT(reader->warnings(), testing::IsEmpty());
        if (!isInstalled("ffprobe")) continue;
        const Arguments probe{"ffprobe", "-v",      "warning", "-show_entries", "stream=duration_ts",
                              "-of",     "csv=p=0", path};
        const Outcome probed = Process(probe, folder.path()).wait();
        if (frames > 1) {
            EXPECT_EQ(probed.out + probed.err, std::to_string(frames) + "\n");
        }
    }

    // A kill between the audio that crosses the limit and the header that follows it.
    wav.resize(mostInRiff);
    fs::resize_file(path, fs::file_size(path) + 36000);
    EXPECT_EQ(framesAndEnd(path), std::tuple(mostInRiff, 0.5F, SF_FORMAT_WAV));
    EXPECT_GE(openAudio(File(path))->info().frames, mostInRiff);
}

} // namespace
} // namespace poise::test
