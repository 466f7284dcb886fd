#include "tests/helpers/program.h"

#include <cmath>

namespace poise::test {
namespace {

using Levels = std::map<std::string, double>;

class AuditoryMix : public ProgramTest {
public:
    void addBand() const {
        addTrack("Bass", summed({sine(4, -12, 65), sine(4, -24, 130)}));
        addTrack("Snare", hits(4, 0.1, 0.5, 1));
        addTrack("Gtr1", summed({sine(4, -30, 392), sine(4, -32, 784), sine(4, -36, 1568)}));
        addTrack("Gtr2", summed({sine(3, -10, 294), sine(3, -14, 2350)}));
        addTrack("Keys", {{sine(4, -40, 3500), sine(4, -44, 5200)}});
        addTrack("Vox", joined({silence(1), summed({sine(2, -35, 440), sine(2, -38, 880), sine(2, -42, 1320)})}));
    }

    /// Each stem's global loudness, measured afresh, in LU.
    Levels measureStems(const Report& report, const Arguments& options) const {
        Arguments arguments{"measure"};
        arguments.insert(arguments.end(), options.begin(), options.end());
        const auto names = report.names();
        for (const std::string& name : names) arguments.push_back("stems/" + name + ".wav");
        const auto files = runJson(arguments).at("files");
        Levels levels;
        for (std::size_t i = 0; i < names.size(); ++i) {
            const double value = files[i].at("model").at("global");
            levels[names[i]] = files[i].at("model").at("unit") == "sone" ? 10.0 * std::log2(value) : value;
        }
        return levels;
    }

    /// From the track that is furthest under its target to the one furthest over.
    double spreadOfMisses(const Report& report, const Arguments& options) const {
        std::vector<double> misses;
        for (const auto& [name, level] : measureStems(report, options))
            misses.push_back(level - report.track(name).at("target_lu").get<double>());
        return std::ranges::max(misses) - std::ranges::min(misses);
    }

    Levels groupsOf(const std::string& input, const char* model = "ebu") const {
        Levels levels;
        const auto description = runJson({"balance", input, "--model", model});
        for (const auto& group : description.at("groups")) levels[group.at("name")] = group.at("relative_lu");
        return levels;
    }

    static Arguments with(Arguments a, const Arguments& b) {
        a.insert(a.end(), b.begin(), b.end());
        return a;
    }
};

class EveryAuditoryModel : public AuditoryMix, public testing::WithParamInterface<std::string> {
public:
    static double tolerance() { return GetParam().ends_with("partial") ? 0.5 : 0.3; }
};

TEST_P(EveryAuditoryModel, TheRenderedStemsMeetTheirTargets) {
    addBand();
    for (const Arguments& hearing :
         {Arguments{"--spl", "85"}, {"--spl", "100", "--field", "diffuse", "--global", "peak"}, {"--global", "mean"}}) {
        const Arguments options = with({"--model", GetParam()}, hearing);
        EXPECT_LT(
            spreadOfMisses(mix(with(options, {"--template", "equal", "--target", "Vox=4", "--pan", "auto"})), options),
            tolerance())
            << hearing[1];
        EXPECT_LT(spreadOfMisses(mix(with(options, {"--loudness", "-5"})), options), tolerance()) << hearing[1];
    }
}

TEST_P(EveryAuditoryModel, NeitherRecordingLevelNorThreadsNorSavingChangeTheMix) {
    addBand();
    const Arguments options{"--model", GetParam(), "--template", "equal", "--spl", "90"};
    const Report before = mix(with(options, {"--threads", "1", "--save", "a.poise"}));
    const std::string bytes = readBytes(folder / "mix.wav");
    mix(with(options, {"--threads", "3"}));
    EXPECT_TRUE(readBytes(folder / "mix.wav") == bytes);
    EXPECT_EQ(mix({}, "a.poise").json.at("model"), GetParam());
    EXPECT_TRUE(readBytes(folder / "mix.wav") == bytes);

    addTrack("Snare", gained(hits(4, 0.1, 0.5, 1), -20));
    addTrack("Synth", silence(4));
    const Report after = mix(options);
    for (const std::string& name : before.names())
        EXPECT_NEAR(after.gain(name), before.gain(name) + (name == "Snare" ? 20.0 : 0.0), 0.2) << name;
}

TEST_P(EveryAuditoryModel, CopesWithALoneBriefOrSilentTrack) {
    addTrack("Gtr", silence(0.5));
    EXPECT_EQ(mix({"--model", GetParam()}).track("Gtr").at("silent"), true);
    addTrack("Clap", noise(0.05, -20, 1));
    EXPECT_EQ(mix({"--model", GetParam()}).track("Clap").at("target_met"), true);
    EXPECT_NEAR(outsideLufs(mixed()), mix().json.at("mix").at("integrated_lufs"), 0.05);
}

TEST_P(EveryAuditoryModel, CopesWithFewSamplesAtAnyRate) {
    for (const int rateHz : {1000, 11025, 192000}) {
        addTrack("Clap", mono({0.5F, -0.5F, 0.5F, -0.5F}, rateHz));
        EXPECT_EQ(mix({"--model", GetParam()}).json.at("mix").at("frames"), 4);
        EXPECT_EQ(runJson({"balance", "song", "--model", GetParam()}).at("tracks").size(), 1U);
    }
}

INSTANTIATE_TEST_SUITE_P(, EveryAuditoryModel,
                         testing::Values("gm", "ch", "iso532-3", "lml", "gm-partial", "ch-partial"));

TEST_F(AuditoryMix, TenLuIsTwiceTheSones) {
    addBand();
    Levels levels = measureStems(mix({"--model", "gm", "--target", "Vox=5", "--target", "Gtr1=-5"}), {"--model", "gm"});
    EXPECT_NEAR(std::exp2((levels["Vox"] - levels["Gtr1"]) / 10.0), 2.0, 0.04);
}

TEST_F(AuditoryMix, EqualSonesIsHeavyInBass) {
    addBand();
    const auto bassOverVoice = [this](const char* model) {
        mix({"--model", model, "--template", "equal"});
        return lufsOf({"Bass"}) - lufsOf({"Vox"});
    };
    EXPECT_GT(bassOverVoice("gm"), bassOverVoice("ebu") + 10.0);
}

TEST_F(AuditoryMix, ATargetOutOfReachIsNamedAndTheRestAreMet) {
    addBand();
    addTrack("Bass", sine(4, -12, 22));
    const Arguments options{"--model", "gm"};
    const Report report = mix(with(options, {"--template", "equal"}));
    Levels levels = measureStems(report, options);
    EXPECT_EQ(report.track("Bass").at("target_met"), false);
    EXPECT_THAT(report.warnings(),
                testing::ContainsRegex("\"Bass\" is [0-9.]+ LU below its target; its gain is at the limit"));
    EXPECT_NEAR(report.track("Bass").at("achieved_lu"), levels["Bass"] - levels["Vox"], 0.3);
    EXPECT_NEAR(levels["Gtr1"], levels["Vox"], 0.3);
}

TEST_F(AuditoryMix, AFullyMaskedTrackIsNamed) {
    addTrack("Gtr", noise(2, -20, 1));
    addTrack("Shaker", noise(2, -20, 2));
    const Report report = mix({"--model", "ch-partial", "--template", "equal", "--target", "Gtr=40", "--spl", "20"});
    EXPECT_THAT(report.warnings(), HasSubstr("\"Shaker\" cannot be heard"));
    EXPECT_TRUE(report.track("Shaker").at("achieved_lu").is_null());
}

class Masked : public AuditoryMix {
public:
    Masked() {
        addTrack("Vox", sine(3, -30, 1000));
        addTrack("Gtr", summed({sine(3, -29, 850), sine(3, -29, 1100)}));
        addTrack("Keys", sine(3, -30, 8000));
    }
};

TEST_F(Masked, BalanceSaysHowLoudEachIsAndWhoMasksIt) {
    const auto description = runJson({"balance", "song"});
    const Report report{description};
    const auto input = [this](const char* name) { return readAudio(folder / "song" / name); };
    const double whole = outsideLufs(summed({input("Vox.wav"), input("Gtr.wav"), input("Keys.wav")}));
    EXPECT_NEAR(report.track("Vox").at("relative_lu"), outsideLufs(input("Vox.wav")) - whole, 0.05);

    const auto& masker = report.track("Vox").at("maskers").at(0);
    EXPECT_EQ(masker.at("name"), "Gtr");
    EXPECT_GT(masker.at("share"), 0.9);
    EXPECT_EQ(masker.at("low_hz"), 600);
    EXPECT_LT(report.track("Keys").at("masked_lu"), 0.5);

    const Report unchanged = mix({"--amount", "0"});
    const Arguments level{"--spl", std::to_string(94.0 - unchanged.master()), "--model"};
    const double lost = measureStems(unchanged, with(level, {"gm"}))["Vox"] -
                        measureStems(unchanged, with(level, {"gm-partial"}))["Vox"];
    EXPECT_NEAR(report.track("Vox").at("masked_lu"), lost, 0.1);
    EXPECT_THAT(run({"balance", "song"}).out,
                testing::ContainsRegex("Vox +lead_vocal .*Gtr [0-9]+% \\(600-1400 Hz\\)"));
}

TEST_F(Masked, FocusRestoresTheLoudnessAtTheMaskersExpense) {
    const Report before = mix({"--template", "equal"});
    const double unmasked = measureStems(before, {"--model", "gm"})["Vox"];
    ASSERT_LT(measureStems(before, {"--model", "gm-partial"})["Vox"], unmasked - 3.0);

    const Report after = mix({"--template", "equal", "--focus", "vox", "--save", "a.poise"});
    const std::string sameMaster = std::to_string(94.0 + before.master() - after.master());
    EXPECT_NEAR(measureStems(after, {"--model", "gm-partial", "--spl", sameMaster})["Vox"], unmasked, 0.3);
    EXPECT_LT(after.gain("Gtr"), before.gain("Gtr") - 1.0);
    EXPECT_NEAR(after.gain("Keys"), before.gain("Keys"), 0.2);
    EXPECT_EQ(mix({"--rebalance"}, "a.poise").gain("Vox"), after.gain("Vox"));
}

class CorpusExcerpt : public AuditoryMix {
public:
    void SetUp() override {
        if (!fs::exists(corpus())) GTEST_SKIP() << noCorpus;
    }

    /// 20 s of each track, each at a gain of its own up to `scrambleDb`.
    void addSong(const std::string& song, std::ptrdiff_t startSeconds, double scrambleDb = 0.0) const {
        for (const auto& entry : fs::directory_iterator(corpus() / "multitracks" / song)) {
            Audio audio = readAudio(entry.path());
            const double gainDb = scrambleDb * std::sin(std::stod(entry.path().stem()) * 2.4);
            for (Samples& channel : audio.channels) {
                const auto start = channel.begin() + startSeconds * audio.rateHz;
                channel = gained(Samples(start, start + std::ptrdiff_t{20} * audio.rateHz), gainDb);
            }
            addTrack(entry.path().stem(), audio);
        }
    }
};

TEST_F(CorpusExcerpt, EveryModelMeetsItsTargetsOnARealBand) {
    addSong("BigStoneCulture_FragileThoughts", 50);
    for (const std::string model : {"gm", "ch", "lml", "gm-partial", "ch-partial"})
        for (const char* mixTemplate : {"equal", "band"})
            EXPECT_LT(spreadOfMisses(mix({"--model", model, "--template", mixTemplate}), {"--model", model}),
                      model.ends_with("partial") ? 0.5 : 0.3)
                << model << " " << mixTemplate;
}

TEST_F(CorpusExcerpt, TheBandTemplateGivesGmTheBalanceOfEbu) {
    addSong("HowToKillAConversation_HeartOnMyThumb", 35);
    mix();
    const Levels ebu = groupsOf("stems");
    mix({"--model", "gm"});
    for (const auto& [group, level] : groupsOf("stems")) EXPECT_NEAR(level, ebu.at(group), 3.0) << group;
}

TEST_F(CorpusExcerpt, ASavedTemplateUndoesScrambledGains) {
    for (const std::string model : {"ebu", "gm"}) {
        addSong("HowToKillAConversation_HeartOnMyThumb", 35);
        mix({"--template", "vocal-forward", "--target", "08_BassDI=-4", "--target", "10_Gtr1=-14"});
        const Levels liked = groupsOf("stems", model.c_str());
        runJson({"balance", "stems", "--model", model, "--save-template", "liked.json"});

        addSong("HowToKillAConversation_HeartOnMyThumb", 35, 12.0);
        mix({"--template", "liked.json", "--model", model});
        for (const auto& [group, level] : groupsOf("stems", model.c_str()))
            EXPECT_NEAR(level, liked.at(group), 0.5) << group << " by " << model;
    }
}

} // namespace
} // namespace poise::test
