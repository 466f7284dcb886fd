#include "tests/helpers/program.h"

namespace poise::test {
namespace {

class Corpus : public ProgramTest {
public:
    void SetUp() override {
        if (!fs::exists(corpus())) GTEST_SKIP() << noCorpus;
    }

    static std::vector<std::string> namesWith(const Report& report, const char* field, const char* value) {
        std::vector<std::string> names = report.names();
        std::erase_if(names, [&](const std::string& name) { return report.track(name).at(field) != value; });
        return names;
    }

    static std::string song(const std::string& name) { return corpus() / "multitracks" / name; }
};

TEST_F(Corpus, EveryComplianceRowPasses) {
    const std::map<std::string, std::string> fields{{"integrated", "integrated_lufs"},
                                                    {"max_momentary", "max_momentary_lufs"},
                                                    {"max_short_term", "max_short_term_lufs"},
                                                    {"true_peak", "true_peak_dbtp"},
                                                    {"lra", "lra_lu"}};
    const auto rows = readTable(corpus() / "compliance/expected.tsv");
    ASSERT_GE(rows.size(), 70U);
    for (const auto& row : rows) {
        const auto measured = runJson({"measure", corpus() / "compliance" / row.at("file")}).at("files").at(0);
        const double error = measured.at(fields.at(row.at("measure"))).get<double>() - std::stod(row.at("expected"));
        EXPECT_LE(error, std::stod(row.at("tolerance_plus"))) << row.at("file");
        EXPECT_GE(error, -std::stod(row.at("tolerance_minus"))) << row.at("file");
    }
}

class CorpusSong : public Corpus, public testing::WithParamInterface<std::string> {};

TEST_P(CorpusSong, MixesToTheReportedLoudnessUnderTheCeiling) {
    const auto report = runJson({"mix", song(GetParam()), "-o", "mix.wav", "--pan", "auto"});
    const Audio audio = mixed();
    EXPECT_NEAR(report.at("mix").at("integrated_lufs"), outsideLufs(audio), 0.05);
    EXPECT_LE(outsideTruePeakDb(audio), -1.0 + 0.2); // A meter may read 0.2 dB high: EBU Tech 3341.
    for (const auto& track : report.at("tracks")) EXPECT_EQ(track.at("silent"), false) << track.at("name");
}

INSTANTIATE_TEST_SUITE_P(, CorpusSong,
                         testing::Values("AudioMixerJs", "BigStoneCulture_FragileThoughts", "Caesium", "ENST_Drums",
                                         "HowToKillAConversation_HeartOnMyThumb", "JazzSextet_First75s", "Speech_Ospac",
                                         "Trackswitch"));

class BandWithSinger : public CorpusSong {};

TEST_P(BandWithSinger, HasTheBalanceOfHumanMixes) {
    const Report report = mix({}, song(GetParam()));
    const double whole = outsideLufs(mixed());
    EXPECT_NEAR(lufsOf(namesWith(report, "group", "lead_vocal")) - whole, -4.0, 2.0);
    EXPECT_NEAR(lufsOf(namesWith(report, "group", "drums")) - whole, -7.5, 3.5);
    EXPECT_NEAR(lufsOf(namesWith(report, "group", "bass")) - whole, -7.5, 3.5);
}

INSTANTIATE_TEST_SUITE_P(, BandWithSinger,
                         testing::Values("BigStoneCulture_FragileThoughts", "HowToKillAConversation_HeartOnMyThumb"));

class KitWithToms : public CorpusSong {};

TEST_P(KitWithToms, KeepsTheirBleedUnderTheSnare) {
    for (const char* mixTemplate : {"band", "equal"}) {
        const Report report = mix({"--template", mixTemplate}, song(GetParam()));
        const double snare = lufsOf(namesWith(report, "role", "snare"));
        const auto toms = namesWith(report, "role", "tom");
        ASSERT_GE(toms.size(), 2U);
        for (const std::string& tom : toms) EXPECT_LT(lufsOf({tom}), snare - 6.0) << tom << " in " << mixTemplate;
    }
}

INSTANTIATE_TEST_SUITE_P(, KitWithToms,
                         testing::Values("ENST_Drums", "HowToKillAConversation_HeartOnMyThumb", "JazzSextet_First75s"));

} // namespace
} // namespace poise::test
