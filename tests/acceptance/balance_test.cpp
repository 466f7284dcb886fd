#include "tests/helpers/program.h"

namespace poise::test {
namespace {

class Balance : public ProgramTest {
public:
    void addRhythmSection(double seconds = 8) const {
        addTrack("Kick", gained(hits(seconds, 0.0, 0.5, 1), -9));
        addTrack("Snare", hits(seconds, 0.25, 1.0, 2));
        addTrack("Overhead", noise(seconds, -40, 3));
        addTrack("Bass", sine(seconds, -12, 55));
    }

    double inMix(const std::vector<std::string>& names) const { return lufsOf(names) - outsideLufs(mixed()); }
};

const Arguments equal{"--template", "equal"};

TEST_F(Balance, EqualLevelsSteadyTracksOfAnyKind) {
    addTrack("Low", sine(16, -3, 50));
    addTrack("High", sine(14.13, -45, 6000));
    addTrack("Tom", noise(16, -30, 1));
    addTrack("Snare", {{noise(15, -20, 2), noise(15, -26, 3)}});
    addTrack("Slow", dualMono(sine(16, -20, 440, 22050), 22050));
    for (const char* pan : {"centre", "auto"})
        for (const std::string& name : mix({"--template", "equal", "--pan", pan}).names())
            EXPECT_NEAR(lufsOf({name}), lufsOf({"Low"}), 0.1) << name;
}

TEST_F(Balance, RmsLevelsThePowerInstead) {
    addTrack("Low", sine(3, -3, 40));
    addTrack("High", sine(3, -33, 6000));
    const Report report = mix({"--template", "equal", "--model", "rms"});
    EXPECT_NEAR(report.gain("High") - report.gain("Low"), 30.0, 0.02);
}

TEST_F(Balance, ATargetMovesOneTrack) {
    addTrack("A", noise(3, -20, 1));
    addTrack("B=C", noise(3, -35, 2));
    const Report report = mix({"--template", "equal", "--target", "B=C=-4.5"});
    EXPECT_NEAR(lufsOf({"B=C"}) - lufsOf({"A"}), -4.5, 0.05);
    EXPECT_EQ(report.track("B=C").at("target_lu"), -4.5);
    EXPECT_NEAR(report.track("B=C").at("achieved_lu"), -4.5, 0.01);
}

TEST_F(Balance, AmountMovesPartOfTheWay) {
    addTrack("A", sine(3, -10));
    addTrack("B", sine(3, -30, 1000, 48000, 90));
    for (const double amount : {0.0, 0.25, 1.0}) {
        const Report report = mix({"--template", "equal", "--amount", std::to_string(amount)});
        EXPECT_NEAR(lufsOf({"A"}) - lufsOf({"B"}), 20.0 * (1.0 - amount), 0.05);
        EXPECT_NEAR(report.track("A").at("achieved_lu").get<double>() -
                        report.track("B").at("achieved_lu").get<double>(),
                    20.0 * (1.0 - amount), 0.05);
    }
}

TEST_F(Balance, ASingerWhoMostlyRestsIsJudgedByTheSinging) {
    addTrack("Always", sine(30, -20, 440));
    addTrack("Clean", joined({silence(20), sine(3, -20, 440), silence(7)}));
    // Bleed 14 LU down, which BS.1770's own gate lets in.
    addTrack("Bleed", joined({sine(20, -34, 440), sine(3, -20, 440), sine(7, -34, 440)}));
    addTrack("Hiss", summed({noise(30, -55, 1), joined({silence(20), sine(3, -20, 440)})}));
    const Report report = mix(equal);
    // Three blocks at each end of the phrase are partly rest: 10 log10(33 / 30) = 0.41.
    for (const char* name : {"Clean", "Bleed", "Hiss"})
        EXPECT_NEAR(report.gain(name), report.gain("Always") + 0.41, 0.1) << name;
}

TEST_F(Balance, AKnockOnTheStandIsNotTheWholePerformance) {
    addTrack("Steady", sine(60, -30));
    addTrack("Knocked", joined({sine(30, -30), sine(0.1, -10), sine(29.9, -30)}));
    const Report report = mix(equal);
    EXPECT_NEAR(report.gain("Steady") - report.gain("Knocked"), 0.66, 0.05); // 10 log10((59.9 + 0.1 * 100) / 60)
}

TEST_F(Balance, ATomThatHearsOnlyTheKitStaysUnderTheSnare) {
    addRhythmSection();
    addTrack("Tom",
             summed({gained(hits(8, 0.252, 1.0, 7), -30), gained(hits(8, 0.002, 0.5, 8), -38), noise(8, -75, 9)}));
    for (const char* mixTemplate : {"band", "equal"}) {
        EXPECT_EQ(mix({"--template", mixTemplate}).track("Tom").at("held_back_for_bleed"), true);
        EXPECT_LT(lufsOf({"Tom"}), lufsOf({"Snare"}) - 9.0);
    }
    EXPECT_EQ(mix({"--target", "Tom=-5"}).track("Tom").at("target_lu"), -5.0);
}

TEST_F(Balance, ATomThatIsRarelyHitIsJudgedByItsHits) {
    const Samples snare = hits(60, 0.25, 1.0, 2);
    addTrack("Snare", snare);
    addTrack("Tom", summed({gained(snare, -18), hits(60, 20.75, 30.0, 3)}));
    const Report report = mix(equal);
    EXPECT_NEAR(report.gain("Tom"), report.gain("Snare"), 1.0); // Their hits are equally strong.
}

TEST_F(Balance, TwelveGuitarsAreAsLoudAsOne) {
    addRhythmSection();
    addTrack("Vox", sine(8, -30, 330));
    addTrack("Gtr1", noise(8, -20, 10));
    mix();
    const double one = lufsOf({"Gtr1"}) - lufsOf({"Bass"});

    std::vector<std::string> guitars;
    for (unsigned i = 1; i <= 12; ++i)
        addTrack(guitars.emplace_back("Gtr" + std::to_string(i)), noise(8, -20.0 - i, 10 + i));
    mix();
    EXPECT_NEAR(lufsOf(guitars) - lufsOf({"Bass"}), one, 0.1);
}

TEST_F(Balance, ThreeMicrophonesOnOneAmpAreOneInstrument) {
    const Samples amp = noise(8, -20, 1);
    addTrack("Gtr2", noise(8, -25, 2));
    addTrack("Bass", sine(8, -12, 55));
    // By name though they arrive at different times, and by sound though their names differ.
    const std::vector<std::string> named{"Gtr1 Mic1", "Gtr1 Mic2", "Gtr1 DI"};
    const std::vector<std::string> alike{"Gtr3", "Gtr4", "Gtr5"};
    for (unsigned i = 0; i < 3; ++i) {
        addTrack(named[i], gained(joined({silence(0.002 * i), amp}), -5.0 * i));
        addTrack(alike[i], summed({noise(8, -20.0 - i, 3), noise(8, -32, 4 + i)}));
    }
    mix();
    EXPECT_NEAR(lufsOf(named), lufsOf({"Gtr2"}), 0.3);
    EXPECT_NEAR(lufsOf(alike), lufsOf({"Gtr2"}), 0.3);
}

TEST_F(Balance, MicrophonesThatCancelAreNotRaisedWithoutLimit) {
    Samples bass = noise(4, -20, 1);
    addTrack("Bass DI", bass);
    for (float& sample : bass) sample = -sample;
    addTrack("Bass Amp", bass);
    EXPECT_NEAR(mix().track("Bass DI").at("target_lu"), -8.1, 0.01); // Half the target, and 3 dB back.
}

TEST_F(Balance, VocalsThatTakeTurnsEachGetTheWholeTarget) {
    addRhythmSection(24);
    addTrack("Gtr", noise(24, -25, 5));
    addTrack("Vox", sine(24, -30, 330));
    mix();
    const double whole = lufsOf({"Vox"}) - lufsOf({"Bass"});

    fs::remove(folder / "song/Vox.wav");
    addTrack("Vox Verse", sine(12, -30, 330));
    addTrack("Vox Chorus 1", joined({silence(12), sine(12, -10, 440)}));
    addTrack("Vox Chorus 2", joined({silence(12), sine(12, -20, 550)}));
    mix();
    EXPECT_NEAR(lufsOf({"Vox Verse"}) - lufsOf({"Bass"}), whole, 0.3);
    EXPECT_NEAR(lufsOf({"Vox Chorus 1", "Vox Chorus 2"}) - lufsOf({"Bass"}), whole, 0.3);
}

TEST_F(Balance, TheSingerStaysInFrontOfABandOfAnySize) {
    addRhythmSection(20);
    addTrack("Vox", joined({silence(4), sine(12, -30, 330)}));
    unsigned seed = 10;
    for (const char* name : {"Gtr", "Piano", "Synth", "Violin", "Trumpet", "BV", "Shaker", "FX"}) {
        addTrack(name, noise(20, -25, ++seed));
        mix();
        EXPECT_NEAR(inMix({"Vox"}), -4.0, 2.0) << name;
        EXPECT_NEAR(inMix({"Kick", "Snare", "Overhead"}), -7.5, 3.5) << name;
        EXPECT_NEAR(inMix({"Bass"}), -7.5, 3.5) << name;
    }
}

TEST_F(Balance, TheSectionsOfAChoirAreEqual) {
    for (const auto& [name, hz] : {std::pair("Soprano", 560.0), {"Alto", 350.0}, {"Tenor", 220.0}, {"Bass", 140.0}})
        addTrack(name, sine(4, -hz / 20, hz));
    for (const std::string& name : mix().names()) EXPECT_NEAR(lufsOf({name}), lufsOf({"Alto"}), 0.1) << name;
}

TEST_F(Balance, TemplatesPlaceTheVoiceAsTheirNamesSay) {
    addRhythmSection();
    addTrack("Gtr", noise(8, -25, 5));
    addTrack("Vox", sine(8, -30, 330));
    const auto voiceOverBand = [this](const char* mixTemplate) {
        mix({"--template", mixTemplate});
        return lufsOf({"Vox"}) - lufsOf({"Kick", "Snare", "Overhead", "Bass", "Gtr"});
    };
    const double band = voiceOverBand("band");
    EXPECT_NEAR(voiceOverBand("vocal-forward"), band + 3.0, 0.3);
    EXPECT_LT(voiceOverBand("instrumental"), band - 6.0);
    EXPECT_NEAR(voiceOverBand("speech"), 15.0, 0.3);
}

TEST_F(Balance, RecordingLevelChangesNothingButThatTracksGain) {
    addRhythmSection();
    addTrack("Tom", summed({gained(hits(8, 0.25, 1.0, 2), -12), hits(8, 3.6, 10, 7)}));
    addTrack("Vox", summed({noise(8, -52, 5), joined({silence(3), sine(3, -25, 330)})}));
    const Report before = mix();
    for (const std::string& scaled : before.names()) {
        const Samples original = readAudio(folder / "song" / (scaled + ".wav")).channels[0];
        for (const double db : {-20.0, 20.0}) {
            addTrack(scaled, gained(original, db));
            const Report after = mix();
            for (const std::string& name : before.names())
                EXPECT_NEAR(after.gain(name), before.gain(name) - (name == scaled ? db : 0.0), 0.02) << name << scaled;
        }
        addTrack(scaled, original);
    }
}

TEST_F(Balance, SilentTracksAreNeverRaisedAndMoveNothing) {
    addRhythmSection();
    addTrack("Gtr1", noise(8, -25, 5));
    const Report before = mix({"--pan", "auto"});

    addTrack("Gtr2", silence(8));
    addTrack("Vox", noise(8, -80, 6));
    addTrack("Keys", noise(8, -66, 7)); // -63 LUFS
    addTrack("Tom", Samples{});
    const Report after = mix({"--pan", "auto"});
    for (const char* name : {"Gtr2", "Vox", "Keys", "Tom"}) {
        EXPECT_EQ(after.track(name).at("silent"), true) << name;
        EXPECT_LE(after.gain(name) + after.master(), 0.0);
        EXPECT_TRUE(after.track(name).at("achieved_lu").is_null());
    }
    for (const std::string& name : before.names()) EXPECT_EQ(after.track(name), before.track(name));
    EXPECT_EQ(after.master(), before.master());
}

TEST_F(Balance, FaintMusicIsNotTakenForNoise) {
    addTrack("Loud", sine(8, -10));
    addTrack("Note", sine(8, -63, 233));
    addTrack("Hits", gained(hits(8, 0, 0.5, 1), -38));
    const Report report = mix(equal);
    for (const std::string& name : report.names()) EXPECT_EQ(report.track(name).at("silent"), false) << name;
}

TEST_F(Balance, ASongOfNothingButNoiseFloorStaysQuiet) {
    addTrack("Gtr", noise(2, -85, 1));
    EXPECT_EQ(mix({"--amount", "0"}).master(), 0.0);
    EXPECT_EQ(mix().json.at("master_set_by"), "silence");
}

TEST_F(Balance, AHitShorterThanABlockGetsAGain) {
    addTrack("Long", sine(3, -20));
    addTrack("Short", sine(0.1, -20));
    addTrack("Buried", summed({noise(30, -75, 1), joined({silence(9), sine(0.1, -20)})}));
    const Report report = mix(equal);
    for (const char* name : {"Short", "Buried"}) // Each fills a quarter of a block.
        EXPECT_NEAR(report.gain(name) - report.gain("Long"), 6.02, 0.05) << name;
}

TEST_F(Balance, AutoPanSpreadsDoublesAndKeepsTheCoreInTheCentre) {
    addRhythmSection(2);
    unsigned seed = 10;
    for (const char* name : {"Lead Vox", "Gtr1 Mic1", "Gtr1 Mic2", "Gtr1 dbl", "BV1", "BV2", "Tom1", "Tom2", "Tom3"})
        addTrack(name, noise(2, -25, ++seed));
    addTrack("Piano", dualMono(sine(2, -20)));
    const Report report = mix({"--pan", "auto"});
    for (const char* name : {"Kick", "Snare", "Bass", "Lead Vox", "Piano", "Tom2"})
        EXPECT_EQ(report.pan(name), 0.0) << name;
    for (const auto& [one, other] : {std::pair("Gtr1 Mic1", "Gtr1 dbl"), {"BV1", "BV2"}, {"Tom1", "Tom3"}}) {
        EXPECT_GE(std::abs(report.pan(one)), 0.3) << one;
        EXPECT_EQ(report.pan(one), -report.pan(other)) << one;
    }
    EXPECT_EQ(report.pan("Gtr1 Mic1"), report.pan("Gtr1 Mic2"));
    EXPECT_EQ(mix().pan("BV1"), 0.0);
}

} // namespace
} // namespace poise::test
