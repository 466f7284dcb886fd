#include "engine/io/reader_adapters.h"
#include "engine/io/spikes.h"
#include "tests/helpers/process.h"
#include "tests/helpers/simd.h"

#include <gmock/gmock.h>

#include <cmath>

namespace poise::test {
namespace {

using testing::AllOf;
using testing::ElementsAre;
using testing::HasSubstr;

Audio drain(AudioReader& reader, std::size_t step = 1001) {
    AudioBuffer buffer(reader.info().channels(), step);
    Audio audio{std::vector<Samples>(reader.info().channels()), reader.info().sampleRateHz};
    while (const std::size_t frames = reader.read(buffer.channels(), step))
        for (std::size_t c = 0; c < audio.channels.size(); ++c)
            audio.channels[c].insert(audio.channels[c].end(), buffer[c], buffer[c] + frames);
    return audio;
}

TEST(AudioReader, ReadsEveryPcmWavExactlyAsLibsndfileDoes) {
    const Scratch folder;
    for (const int container : {SF_FORMAT_WAV, SF_FORMAT_WAVEX, SF_FORMAT_RF64}) {
        for (const int encoding : {SF_FORMAT_PCM_16, SF_FORMAT_PCM_24, SF_FORMAT_PCM_32, SF_FORMAT_FLOAT}) {
            Audio audio;
            for (unsigned channels = 1; channels <= 3; ++channels) {
                audio.channels.push_back(noise(0.0503, -14, channels));
                const auto path = writeAudio(folder / "a.wav", audio, container | encoding);
                onEverySimdTarget([&] { EXPECT_EQ(drain(*openAudio(File(path))).channels, readAudio(path).channels); });
            }
        }
    }
}

TEST(AudioReader, DecodesTheCorpusOfFormats) {
    if (!fs::exists(corpus())) GTEST_SKIP() << noCorpus;
    const auto rows = readTable(corpus() / "formats/expected.tsv");
    ASSERT_GT(rows.size(), 60U);
    for (const auto& row : rows) {
        SCOPED_TRACE(row.at("file"));
        const Audio audio = drain(*openAudio(File(corpus() / "formats" / row.at("file"))));
        EXPECT_EQ(audio.rateHz, std::stoi(row.at("sample_rate")));
        EXPECT_EQ(audio.channels.size(), std::stoul(row.at("channels")));
        // The table's decoder keeps the padding after this file's edit list ends. Its source has 5 s at 44.1 kHz.
        const bool isPadded = row.at("file") == "pedalboard__mono_sine_at_44100Hz.m4a";
        EXPECT_EQ(audio.frames(), isPadded ? 220500 : std::stoul(row.at("frames")));
        const double level = std::max(-200.0, rmsDb(joined(audio.channels)));
        EXPECT_NEAR(level, std::max(-200.0, std::stod(row.at("rms_dbfs"))), 0.05);
        const Samples all = joined(audio.channels);
        const double peakDb = 20.0 * std::log10(largestDifference(all, Samples(all.size())));
        EXPECT_NEAR(std::max(-200.0, peakDb), std::max(-200.0, std::stod(row.at("peak_dbfs"))), 0.05);
    }
}

TEST(AudioReader, GoesByContentNotExtension) {
    const Scratch folder;
    const auto path = writeAudio(folder / "a.wav", mono(sine(1, -6)), SF_FORMAT_MPEG | SF_FORMAT_MPEG_LAYER_III);
    EXPECT_NEAR(rmsDb(drain(*openAudio(File(path))).channels[0]), -9.01, 0.1);
}

TEST(AudioReader, ReadsWhatARecorderLeftWhenItLostPower) {
    const Scratch folder;
    const std::string whole =
        readBytes(writeAudio(folder / "a.wav", mono(sine(1, -6)), SF_FORMAT_WAV | SF_FORMAT_PCM_16));
    std::string noLength = whole;
    noLength.replace(whole.find("data") + 4, 4, 4, '\0');
    for (const auto& [bytes, frames] : {std::pair(whole.substr(0, whole.size() - 2001), 46999U), {noLength, 48000U}}) {
        const auto reader = openAudio(File(writeBytes(folder / "cut.wav", bytes)));
        EXPECT_EQ(drain(*reader).frames(), frames);
        EXPECT_THAT(reader->warnings(), ElementsAre(AllOf(HasSubstr("cut.wav"), HasSubstr("header"))));
    }
}

TEST(AudioReader, ReadsNanAndInfinityAsSilenceAndSaysSo) {
    const Scratch folder;
    const auto reader = openAudio(File(writeAudio(folder / "a.wav", mono({0.5F, NAN, -INFINITY, 0.25F}))));
    EXPECT_THAT(drain(*reader).channels[0], ElementsAre(0.5F, 0.0F, 0.0F, 0.25F));
    EXPECT_THAT(reader->warnings(), ElementsAre(HasSubstr("NaN")));
}

TEST(AudioReader, PicksChannelsOfEveryEncoding) {
    const Scratch folder;
    const Audio audio{{noise(1, -14, 1), noise(1, -14, 2), noise(1, -14, 3)}};
    for (const int encoding :
         {SF_FORMAT_PCM_16, SF_FORMAT_PCM_24, SF_FORMAT_PCM_32, SF_FORMAT_FLOAT, SF_FORMAT_DOUBLE}) {
        const auto path = writeAudio(folder / (std::to_string(encoding) + ".wav"), audio, SF_FORMAT_WAV | encoding);
        const auto all = readAudio(path).channels;
        EXPECT_THAT(drain(*openAudio(File(path), {.channels = {2}})).channels, ElementsAre(all[1]));
        EXPECT_THAT(drain(*openAudio(File(path), {.channels = {3, 1}}), 50000).channels, ElementsAre(all[2], all[0]));
        EXPECT_THAT(errorOf([&] { openAudio(File(path), {.channels = {4}}); }), HasSubstr("no channel 4, only 3"));
    }
}

TEST(Spikes, AreLeftOutAtAnyBlockSizeAndLoudSoundIsNot) {
    const Scratch folder;
    Samples healthy = joined({sine(0.1, -20), gained(hits(0.3, 0.0, 0.1, 1), 40)});
    Samples spiked = healthy;
    for (const std::size_t at : {0U, 1000U, 1001U, 4095U}) {
        spiked[at] = at % 2 == 0 ? 17783.0F : -3.0F;
        healthy[at] = at == 0 ? 0.0F : healthy[at - 1];
    }
    const auto path = writeAudio(folder / "a.wav", mono(spiked));
    for (const std::size_t step : {1U, 255U, 1001U, 100000U}) {
        const auto reader = withoutSpikes(openAudio(File(path)), path);
        EXPECT_EQ(drain(*reader, step).channels[0], healthy) << step;
        EXPECT_THAT(reader->warnings(), ElementsAre(AllOf(HasSubstr("(4)"), HasSubstr("+85 dBFS"))));
    }
}

TEST(AudioReader, StartsAnywhereInAnyFormat) {
    if (!isInstalled("ffmpeg")) GTEST_SKIP() << "ffmpeg is not installed";
    const Scratch folder;
    writeAudio(folder / "in.wav", mono(summed({sine(14, -12, 441.3), sine(14, -18, 1237.7)})),
               SF_FORMAT_WAV | SF_FORMAT_PCM_16);
    for (const std::string name : {"a.wav", "a.aiff", "a.flac", "a.ogg", "a.opus", "a.mp3", "a.m4a", "a.wv"}) {
        // The noise that AAC may put in place of a band differs with where the decoder began.
        ASSERT_EQ(Process({"ffmpeg", "-i", "in.wav", "-aac_pns", "0", name}, folder.path()).wait().status, 0);
        const auto open = [&] { return delayedBy(1000, resampled(openAudio(File(folder / name)), 44100)); };
        const Samples whole = drain(*open()).channels[0];
        for (const std::size_t start :
             {std::size_t{0}, std::size_t{700}, std::size_t{250001}, whole.size() - 100, whole.size() + 50000}) {
            const auto reader = open();
            reader->startAt(start);
            const Samples rest = drain(*reader).channels[0];
            const Samples expected(whole.begin() + static_cast<std::ptrdiff_t>(std::min(start, whole.size())),
                                   whole.end());
            ASSERT_EQ(rest.size(), expected.size()) << name << " from " << start;
            // One sample early or late would differ by 0.035.
            EXPECT_LT(largestDifference(rest, expected), 0.005) << name << " from " << start;
        }
    }
}

TEST(AudioReader, StartsAnywhereInAChainAndAroundAGap) {
    if (!isInstalled("ffmpeg")) GTEST_SKIP() << "ffmpeg is not installed";
    const Scratch folder;
    writeAudio(folder / "in.wav", mono(summed({sine(14, -12, 441.3), sine(14, -18, 1237.7)})));
    const auto ffmpeg = [&](std::vector<std::string> words) {
        words.insert(words.begin(), "ffmpeg");
        return Process(words, folder.path()).wait().status;
    };
    ASSERT_EQ(ffmpeg({"-i", "in.wav", "a.ogg", "a.opus", "a.webm"}), 0);
    ASSERT_EQ(ffmpeg({"-i", "a.webm", "-c", "copy", "-bsf:a", "noise=drop='between(n,200,450)'", "gap.webm"}), 0);
    ASSERT_EQ(ffmpeg({"-i", "gap.webm", "-c", "copy", "gap.opus", "-c", "copy", "gap.mp4"}), 0);
    writeBytes(folder / "chain.ogg", readBytes(folder / "a.ogg") + readBytes(folder / "a.opus"));
    for (const std::string name : {"chain.ogg", "gap.opus", "gap.mp4"}) {
        const Samples whole = drain(*openAudio(File(folder / name))).channels[0];
        for (const std::ptrdiff_t start : {100'000, 300'000, 600'000, 672'000, 1'000'000}) {
            const auto reader = openAudio(File(folder / name));
            reader->startAt(static_cast<std::size_t>(start));
            const Samples rest = drain(*reader).channels[0];
            const Samples expected(whole.begin() + std::min(start, std::ssize(whole)), whole.end());
            ASSERT_EQ(rest.size(), expected.size()) << name << " from " << start;
            // A decoder that starts just after a gap has heard nothing of what came before it.
            const auto end = [](const Samples& all) {
                return Samples(all.end() - std::min<std::ptrdiff_t>(std::ssize(all), 100'000), all.end());
            };
            EXPECT_LT(largestDifference(end(rest), end(expected)), 0.005) << name << " from " << start;
        }
    }
}

TEST(AudioReader, StopsIfItsFileIsWrittenToMeanwhile) {
    const Scratch folder;
    const auto path = writeAudio(folder / "a.wav", mono(sine(1, -20)));
    const auto reader = openAudio(File(path));
    skipFrames(*reader, 1000);
    writeAudio(path, mono(sine(2, -6)));
    EXPECT_THAT(errorOf([&] { drain(*reader); }), HasSubstr("a.wav: it has changed"));
}

TEST(AudioReader, NamesTheFileAndTheCause) {
    const Scratch folder;
    const auto failure = [](const fs::path& path) { return errorOf([&] { drain(*openAudio(File(path))); }); };
    EXPECT_THAT(failure(folder / "gone.wav"), HasSubstr("gone.wav: cannot open it (No such file"));
    EXPECT_THAT(failure(writeBytes(folder / "empty.wav", "")), HasSubstr("empty.wav: the file is empty"));
    EXPECT_THAT(failure(folder.path()), HasSubstr("it is a folder"));
    for (const std::string name : {"text.wav", "text.mp3", "text.m4a", "text.flac", "text.aac", "text.ogg"})
        EXPECT_THAT(failure(writeBytes(folder / name, "These are the lyrics.\n")),
                    AllOf(HasSubstr(name), HasSubstr("it is not audio"), testing::Not(HasSubstr("damaged"))));
    EXPECT_THAT(failure(writeAudio(folder / "slow.wav", mono({0.0F}, 50))),
                HasSubstr("slow.wav: its sample rate is 50 Hz"));

    std::string flac =
        readBytes(writeAudio(folder / "a.flac", mono(noise(2, -20, 1)), SF_FORMAT_FLAC | SF_FORMAT_PCM_16));
    flac.replace(flac.size() / 2, 2000, 2000, 'x');
    EXPECT_THAT(failure(writeBytes(folder / "a.flac", flac)), HasSubstr("a.flac: it is damaged after"));
}

TEST(ReaderAdapters, ResamplingKeepsTimeAndLevel) {
    const Scratch folder;
    const auto path = writeAudio(folder / "a.wav", {{sine(1, -6, 440, 44100), sine(1, -12, 3000, 44100)}, 44100});
    const Audio audio = drain(*resampled(openAudio(File(path)), 96000));
    ASSERT_EQ(audio.frames(), 96000U);
    const auto middle = [](const Samples& samples) { return Samples(samples.begin() + 2000, samples.end() - 2000); };
    EXPECT_LT(largestDifference(middle(audio.channels[0]), middle(sine(1, -6, 440, 96000))), 1e-4);
    EXPECT_LT(largestDifference(middle(audio.channels[1]), middle(sine(1, -12, 3000, 96000))), 1e-4);
}

TEST(ReaderAdapters, FoldsSurroundAsBs775Says) {
    const Scratch folder;
    const auto path = writeAudio(folder / "a.wav", {{{0.01F}, {0.02F}, {0.04F}, {0.08F}, {0.16F}, {0.32F}}});
    const Audio audio = drain(*atMostStereo(openAudio(File(path))));
    EXPECT_NEAR(audio.channels.at(0).at(0), 0.01 + 0.7071 * (0.04 + 0.16), 1e-5);
    EXPECT_NEAR(audio.channels.at(1).at(0), 0.02 + 0.7071 * (0.04 + 0.32), 1e-5);
}

} // namespace
} // namespace poise::test
