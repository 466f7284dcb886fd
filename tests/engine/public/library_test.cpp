#include "tests/helpers/allocation_counter.h"
#include "tests/helpers/program.h"

#include <poise/gain.h>
#include <poise/live.h>
#include <poise/measure.h>
#include <poise/meter.h>
#include <poise/mix.h>

#include <future>

namespace poise::test {
namespace {

TEST(PublicMeter, ReadsEachTrackAsTheStandardsSay) {
    // BS.1770: a full-scale 1 kHz sine in one channel is -3.01 LUFS.
    LoudnessMeter ebu({.trackChannels = {1, 2, 1}});
    const Audio tones{{sine(3, -20), sine(3, -30), sine(3, -30), silence(3)}};
    tones.inBlocks(77, [&](const AudioBlock& block) { ebu.process(block.channels, block.frames); });
    EXPECT_EQ(ebu.unit(), "dB");
    EXPECT_NEAR(ebu.shortTerm(0), -23.0, 0.05);
    EXPECT_NEAR(ebu.longTerm(1), -30.0, 0.05);
    EXPECT_EQ(ebu.shortTerm(2), -INFINITY);
    ebu.reset();
    EXPECT_EQ(ebu.longTerm(1), -INFINITY);

    LoudnessMeter gm({.model = "gm", .fullScaleSineDbSpl = 100.0});
    dualMono(sine(2, -60)).inBlocks(512, [&](const AudioBlock& block) { gm.process(block.channels, block.frames); });
    EXPECT_EQ(gm.unit(), "sone");
    EXPECT_NEAR(gm.shortTerm(0), 1.066, 0.01); // The reference implementation's value for 40 dB SPL.
}

TEST(PublicMeter, RefusesASetupThatMakesNoSense) {
    EXPECT_THAT(modelNames(), testing::IsSupersetOf({"ebu", "gm", "zwicker"}));
    for (const MeterSetup& setup : std::vector<MeterSetup>{{.model = "ebbu"},
                                                           {.model = "ebu-custom"},
                                                           {.sampleRateHz = 0},
                                                           {.trackChannels = {}},
                                                           {.trackChannels = {3}},
                                                           {.fullScaleSineDbSpl = NAN}})
        EXPECT_THROW(LoudnessMeter{setup}, std::invalid_argument);
}

using PublicMixer = ProgramTest;

TEST_F(PublicMixer, StopsIfAFileChangesAtAnyStageBeforeItIsLastRead) {
    for (const int format : {SF_FORMAT_WAV, SF_FORMAT_FLAC}) {
        for (const std::string_view changingStage : {"Sorting", "Listening", "Mixing"}) {
            for (const bool isReplaced : {false, true}) {
                const Scratch song;
                const auto write = [&](const char* name, double db) {
                    return writeAudio(song / name, mono(noise(4, db, 1)), format | SF_FORMAT_PCM_16);
                };
                // Otherwise two writes may fall within one tick of the file system's clock.
                fs::last_write_time(write("Vox.wav", -40), fs::file_time_type::clock::now() - std::chrono::hours(1));
                writeAudio(song / "Bass.wav", mono(noise(4, -20, 2)));
                bool isChanged = false;
                const auto change = [&](std::string_view stage, double) {
                    if (stage != changingStage || std::exchange(isChanged, true)) return;
                    fs::rename(write(isReplaced ? "new.wav" : "Vox.wav", -15), song / "Vox.wav");
                };
                const MixSettings settings{.stemsFolder = folder / "stems", .threads = 1, .onProgress = change};
                EXPECT_THAT(errorOf([&] { mixSong({song.path()}, folder / "mix.wav", settings); }),
                            testing::HasSubstr("Vox.wav: it has changed"))
                    << changingStage;
                EXPECT_FALSE(fs::exists(folder / "mix.wav"));
            }
        }
    }
}

TEST_F(PublicMixer, GivesWhatTheCommandGivesOnSeveralThreadsAtOnce) {
    fs::create_directory(folder / "song");
    for (unsigned seed = 0; const char* name : {"Vox.flac", "Gtr 1.flac", "Gtr 2.flac", "Thing.flac"})
        writeAudio(folder / "song" / name, mono(noise(2, -25, ++seed)), SF_FORMAT_FLAC | SF_FORMAT_PCM_24);
    const Report report = mix({"--model", "rms", "--template", "vocal-forward", "--loudness", "-20", "--pan", "auto",
                               "--role", "Thing=piano", "--target", "Vox=-1"});
    const auto mixTo = [this](const char* name) {
        return mixSong({folder / "song"}, folder / name,
                       {.model = "rms",
                        .mixTemplate = "vocal-forward",
                        .loudnessLufs = -20.0,
                        .autoPan = true,
                        .roles = {{"Thing", "piano"}},
                        .targetsLu = {{"Vox", -1.0}}});
    };
    auto other = std::async(std::launch::async, mixTo, "other.wav");
    const MixSummary summary = mixTo("own.wav");
    other.get();
    EXPECT_EQ(readBytes(folder / "own.wav"), readBytes(folder / "mix.wav"));
    EXPECT_EQ(readBytes(folder / "other.wav"), readBytes(folder / "mix.wav"));
    EXPECT_NEAR(outsideLufs(mixed()), -20.0, 0.1);
    ASSERT_EQ(summary.tracks.size(), 4U);
    for (const MixedTrack& track : summary.tracks) EXPECT_EQ(track.gainDb, report.gain(track.name));
}

TEST_F(PublicMixer, TakesNotesAsTheCommandLineDoes) {
    unsigned seed = 0;
    for (const char* name : {"Kick", "Snare", "Bass", "Gtr", "Vox"}) addTrack(name, noise(2, -20, ++seed));
    mix({"--amount", "auto", "--nudge", "drums=2", "--fader", "Bass=-3", "--pan", "Gtr=L50", "--mute", "Vox",
         "--keep-master"});
    mixSong({folder / "song"}, folder / "own.wav",
            {.autoAmount = true,
             .nudgesDb = {{"drums", 2.0}},
             .fadersDb = {{"Bass", -3.0}},
             .pans = {{"Gtr", -0.5}},
             .muted = {"Vox"},
             .keepMaster = true,
             .groupStemsFolder = folder / "groups"});
    EXPECT_EQ(readBytes(folder / "own.wav"), readBytes(folder / "mix.wav"));
    EXPECT_TRUE(fs::exists(folder / "groups/drums.wav"));
}

TEST_F(PublicMixer, FinishesAsTheCommandLineDoes) {
    addTrack("Host", joined({noise(2, -30, 1), noise(0.02, -12, 2), silence(1)}));
    addTrack("Theme", sine(3, -20, 300));
    const Report report = mix({"--mode", "speech", "--finish", "--loudness", "-12", "--invert", "Host", "--delay",
                               "Host=1.5", "--duck", "12", "--mono", "--title", "One", "--artist", "Us"});
    const MixSummary summary = mixSong({folder / "song"}, folder / "own.wav",
                                       {.loudnessLufs = -12.0,
                                        .finish = true,
                                        .inverted = {"Host"},
                                        .delaysMs = {{"Host", 1.5}},
                                        .mode = "speech",
                                        .duckDb = 12.0,
                                        .mono = true,
                                        .title = "One",
                                        .artist = "Us"});
    EXPECT_TRUE(readBytes(folder / "own.wav") == readBytes(folder / "mix.wav"));
    EXPECT_GT(summary.limiterDb, 1.0);
    EXPECT_NEAR(summary.limiterDb, report.json.at("limiter").at("max_reduction_db"), 0.01);
    EXPECT_TRUE(summary.tracks.front().inverted);
    EXPECT_EQ(summary.tracks.front().delayMs, 1.5);
    EXPECT_EQ(summary.tracks.front().highPassHz, report.track("Host").at("high_pass_hz").get<double>());
}

TEST_F(PublicMixer, AFailureOrACancellingListenerWritesNothing) {
    addTrack("Vox", noise(1, -20, 1));
    const auto cancel = [](std::string_view stage, double) {
        if (stage == "Writing") throw std::runtime_error("cancelled");
    };
    EXPECT_EQ(errorOf([&] { mixSong({folder / "song"}, folder / "mix.wav", {.onProgress = cancel}); }), "cancelled");
    EXPECT_THAT(errorOf([&] { mixSong({folder / "gone"}, folder / "mix.wav"); }), HasSubstr("gone: cannot open it"));
    EXPECT_THROW(mixSong({}, folder / "mix.wav"), std::runtime_error);
    EXPECT_FALSE(fs::exists(folder / "mix.wav"));
}

AudioView monoView(const std::vector<float>& samples) {
    return {samples.data(), samples.size()};
}

TEST(PublicMemory, IsMeasuredInAnyOrderOfSamples) {
    // EBU Tech 3341, case 1: a 1 kHz sine at -23 dBFS in both channels is -23 LUFS.
    const std::vector<float> tone = sine(2, -23);
    std::vector<double> planar(tone.begin(), tone.end());
    planar.insert(planar.end(), tone.begin(), tone.end());
    const AudioView view{planar.data(), tone.size(), 2, 48000, 1, std::ssize(tone)};
    const MeasuredSound sound = measureSounds({NamedAudio{"tone", view}}).sounds.at(0);
    EXPECT_NEAR(sound.integratedLufs.value(), -23.0, 0.1);
    EXPECT_NEAR(sound.models.at(0).shortTerm.back(), -23.0, 0.1);
    EXPECT_NEAR(measureBlocks(view).integratedLufs.value(), -23.0, 0.1);
    EXPECT_EQ(measureBlocks(view).blocksLufs.size(), 17U); // 0.4 s, and 16 hops of 0.1 s.
    EXPECT_FALSE(measureBlocks({tone.data(), 100}).integratedLufs);

    EXPECT_THROW(measureBlocks({.frames = 1}), BadUsage);
    EXPECT_THROW(measureSounds({NamedAudio{"tone", {tone.data(), 1, 0}}}), BadInput);
    EXPECT_NEAR(measureSpectra({{{.hz = 1000, .dbSpl = 40}}}, {"iso532-2"}).sounds.at(0).sones, 1.0, 0.01);
}

TEST(PublicMemory, IsMixedMatchedAndDescribed) {
    const std::vector<float> loud = sine(2, -10);
    const std::vector<float> quiet = sine(2, -30);
    const std::vector<PathOrAudio> tracks{NamedAudio{"Gtr", monoView(loud)}, NamedAudio{"Vox", monoView(quiet)}};
    const MixedAudio mixed = mixAudio(tracks, {.mixTemplate = "equal", .loudnessLufs = -20.0});
    EXPECT_NEAR(mixed.summary.tracks[1].gainDb - mixed.summary.tracks[0].gainDb, 20.0, 0.02);
    EXPECT_NEAR(measureBlocks(mixed.audio.view()).integratedLufs.value(), -20.0, 0.02);
    // The two are the same tone, so each is half of the mix.
    EXPECT_NEAR(measureBlocks(mixed.renderStem({1}, {}).view()).integratedLufs.value(), -26.02, 0.02);
    EXPECT_THROW(mixed.renderStem({2}, {}), BadUsage);

    EXPECT_NEAR(matchLoudness(tracks).gainsDb.at(0), -20.0, 0.02);
    EXPECT_NEAR(describeBalance(tracks).tracks.at(1).relativeLu.value(), 20.0 * std::log10(1.0 / 11.0), 0.02);
}

TEST(PublicLiveMixer, ProcessesWithoutAllocatingOrLocking) {
    LiveMixer mixer({.channels = {{"Keys", 2}, {"Vox"}}, .model = "gm", .streamOutputs = 2});
    const Audio stage{{noise(2, -20, 1), noise(2, -20, 2), noise(2, -30, 3)}};
    AudioBuffer out(mixer.outputs(), 128);
    std::size_t allocationsAndLocks = 0;
    float peak = 0.0F;
    stage.inBlocks(128, [&](const AudioBlock& block) {
        const std::size_t before = allocationsSoFar() + locksSoFar();
        mixer.process(block.channels, out.channels(), block.frames);
        allocationsAndLocks += allocationsSoFar() + locksSoFar() - before;
        peak = std::max(peak, out[1][0]);
    });
    EXPECT_EQ(allocationsAndLocks, 0U);
    EXPECT_GT(peak, 0.01F);
}

} // namespace
} // namespace poise::test
