#include "engine/io/audio_reader.h"
#include "engine/io/audio_writer.h"
#include "tests/helpers/files.h"
#include "tests/helpers/simd.h"

#include <gmock/gmock.h>
#include <sys/resource.h>

#include <csignal>

namespace poise::test {
namespace {

using testing::HasSubstr;

PendingFile writePending(const fs::path& path, const Audio& audio, PcmFormat samples, std::size_t announcedFrames = 0) {
    AudioWriter writer(path, {audio.rateHz, audio.channels.size(), samples, Origin::poiseMix, announcedFrames});
    audio.inBlocks(1001, [&writer](const AudioBlock& block) { writer.write(block); });
    return std::move(writer).finish();
}

Audio roundTrip(const fs::path& path, const Audio& audio, PcmFormat samples) {
    writePending(path, audio, samples).commit();
    return readAudio(path);
}

std::ptrdiff_t entriesIn(const Scratch& folder) {
    return std::distance(fs::directory_iterator(folder.path()), {});
}

TEST(AudioWriter, RoundsTo24BitsTheSameInWavAndFlac) {
    const Scratch folder;
    const Audio audio{{noise(0.1, -20, 1), noise(0.1, -20, 2)}};
    onEverySimdTarget([&] {
        const Audio wav = roundTrip(folder / "a.wav", audio, PcmFormat::int24);
        EXPECT_LE(largestDifference(joined(wav.channels), joined(audio.channels)), 0x1p-24);
        EXPECT_EQ(roundTrip(folder / "a.FLAC", audio, PcmFormat::int24).channels, wav.channels);
    });
    EXPECT_EQ(formatOf(folder / "a.FLAC"), SF_FORMAT_FLAC | SF_FORMAT_PCM_24);
}

TEST(AudioWriter, ClipsIntegersButNotFloats) {
    const Scratch folder;
    const Audio loud = mono(joined({Samples(21, 1.5F), Samples(21, -1.5F)}));
    EXPECT_EQ(roundTrip(folder / "a.wav", loud, PcmFormat::float32).channels, loud.channels);
    EXPECT_EQ(roundTrip(folder / "a.wav", loud, PcmFormat::int24).channels[0],
              joined({Samples(21, 1.0F - 0x1p-23F), Samples(21, -1.0F)}));
}

TEST(AudioWriter, DitherKeepsASignalSmallerThanOneStep) {
    const Scratch folder;
    const float quarterStep = 0x1p-17F;
    const Samples written =
        roundTrip(folder / "a.wav", mono(Samples(96000, quarterStep)), PcmFormat::int16).channels[0];
    double mean = 0.0;
    for (const float sample : written) mean += sample / 96000.0;
    EXPECT_NEAR(mean / quarterStep, 1.0, 0.03);
    // Triangular dither and rounding together leave noise of half a step, rms.
    EXPECT_NEAR(rmsDb(summed({written, Samples(96000, -quarterStep)})), -96.33, 0.1);
}

TEST(AudioWriter, MarksItsOutputAndTurnsToRf64Above4Gb) {
    const Scratch folder;
    for (const char* name : {"a.wav", "a.flac"}) {
        writePending(folder / name, mono(sine(0.1, -6)), PcmFormat::int24).commit();
        EXPECT_EQ(openAudio(File(folder / name))->info().origin, Origin::poiseMix);
    }
    writePending(folder / "long.wav", mono(sine(0.1, -6)), PcmFormat::int24, 1'500'000'000).commit();
    EXPECT_EQ(readBytes(folder / "long.wav").substr(0, 4), "RF64");
    EXPECT_EQ(openAudio(File(folder / "long.wav"))->info().frames, 4800U);
}

TEST(AudioWriter, PutsTagsInBothChunksOfRf64) {
    using namespace std::string_literals;
    const Scratch folder;
    AudioWriter(folder / "a.wav", {.frames = 1'500'000'000, .tags = {.title = "Hello"}}).finish().commit();
    const std::string bytes = readBytes(folder / "a.wav");
    EXPECT_EQ(bytes.substr(0, 4), "RF64");
    EXPECT_THAT(bytes, HasSubstr("INAM\6\0\0\0Hello\0"s));
    EXPECT_THAT(bytes, HasSubstr("TIT2\0\0\0\7\0\0\3Hello\0"s));
}

TEST(AudioWriter, LeavesTheEarlierFileUntilItCommits) {
    const Scratch folder;
    const auto path = writeBytes(folder / "a.wav", "earlier");
    static_cast<void>(writePending(path, mono(sine(0.1, -6)), PcmFormat::int24));
    EXPECT_EQ(readBytes(path), "earlier");
    EXPECT_EQ(entriesIn(folder), 1);
}

TEST(AudioWriter, ReportsAFullDiskWhereverItStrikes) {
    const Scratch folder;
    const Audio audio = mono(noise(0.5, -20, 1));
    rlimit original{};
    getrlimit(RLIMIT_FSIZE, &original);
    std::signal(SIGXFSZ, SIG_IGN);
    for (const char* name : {"a.wav", "a.flac"}) {
        writePending(folder / name, audio, PcmFormat::int24).commit();
        const std::string earlier = readBytes(folder / name);
        for (const std::size_t room : {std::size_t{10}, earlier.size() / 2, earlier.size() - 10}) {
            const rlimit limit{room, original.rlim_max};
            setrlimit(RLIMIT_FSIZE, &limit);
            const std::string error = errorOf([&] { writePending(folder / name, audio, PcmFormat::int24).commit(); });
            setrlimit(RLIMIT_FSIZE, &original);
            EXPECT_THAT(error, HasSubstr(std::string(name) + ": cannot write it (File too large)")) << room;
            EXPECT_TRUE(readBytes(folder / name) == earlier);
        }
    }
    EXPECT_EQ(entriesIn(folder), 2);
}

} // namespace
} // namespace poise::test
