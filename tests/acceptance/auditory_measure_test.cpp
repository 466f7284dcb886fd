#include "tests/helpers/program.h"

#include <cmath>

namespace poise::test {
namespace {

using Row = std::map<std::string, std::string>;

class AuditoryMeasure : public ProgramTest {
public:
    nlohmann::json read(const std::string& name, const std::string& model, const Arguments& more = {}) const {
        Arguments arguments{"measure", "song/" + name + ".wav", "--model", model};
        arguments.insert(arguments.end(), more.begin(), more.end());
        return runJson(arguments).at("files").at(0).at("model");
    }
};

TEST_F(AuditoryMeasure, ATonesLoudnessAtAnyRate) {
    // 1 kHz at 40 dB SPL, by deeuu/loudness. The allowance is that of the fast quality on music.
    for (const int rateHz : {8000, 22050, 44100, 96000, 192000}) {
        addTrack("a", mono(sine(1, -54, 1000, rateHz), rateHz));
        EXPECT_NEAR(10.0 * std::log2(read("a", "gm").at("global").get<double>() / 1.066), 0.0, 0.35) << rateHz;
        EXPECT_NEAR(10.0 * std::log2(read("a", "ch").at("global").get<double>() / 1.017), 0.0, 0.2) << rateHz;
    }
    EXPECT_NEAR(read("a", "ch", {"--spl", "114"}).at("global_phon"), 60.0, 0.5);
    EXPECT_NEAR(read("a", "gm", {"--field", "none", "--spl", "96.6"}).at("global"),
                read("a", "gm").at("global").get<double>(), 0.002);
}

TEST_F(AuditoryMeasure, TwoEarsAreHalfAsLoudAgainAsOne) {
    addTrack("mono", sine(1, -30));
    addTrack("both", dualMono(sine(1, -30)));
    addTrack("left", {{sine(1, -30), silence(1)}});
    const double mono = read("mono", "gm").at("global");
    EXPECT_NEAR(read("both", "gm").at("global").get<double>() / mono, 1.0, 0.001);
    EXPECT_NEAR(mono / read("left", "gm").at("global").get<double>(), 1.5, 0.002);
}

TEST_F(AuditoryMeasure, LmlIsLinearInLevelAndHearsBandwidth) {
    addTrack("tone", sine(1, -20));
    addTrack("quiet", sine(1, -50));
    addTrack("chord", summed({sine(1, -23.01, 500), sine(1, -23.01, 3000)}));
    const double tone = read("tone", "lml").at("global");
    EXPECT_NEAR(read("quiet", "lml", {"--spl", "60"}).at("global"), tone - 30.0, 0.01);
    // Half the power in each of two separate bands: (10 / 0.56) log10(2 * 0.5^0.56), but for the window's spread.
    EXPECT_NEAR(read("chord", "lml").at("global").get<double>() - tone, 2.37, 0.5);
}

TEST_F(AuditoryMeasure, GlobalLoudnessIgnoresRestsHissAndAnAccident) {
    const Samples phrase = sine(6, -30);
    addTrack("plain", phrase);
    addTrack("messy", summed({noise(90, -80, 1), joined({silence(40), phrase, sine(0.05, -10)})}));
    const auto plain = read("plain", "gm");
    const auto messy = read("messy", "gm");
    EXPECT_NEAR(messy.at("global").get<double>() / plain.at("global").get<double>(), 1.0,
                0.08); // The hiss adds a little.
    EXPECT_GT(messy.at("max_short_term"), 2.0 * plain.at("global").get<double>());
    EXPECT_EQ(read("messy", "gm", {"--global", "peak"}).at("global"), messy.at("max_short_term"));
    EXPECT_EQ(read("messy", "gm", {"--global", "mean"}).at("global"), messy.at("mean_long_term"));
}

TEST_F(AuditoryMeasure, ThePatternAddsUpToTheSeriesAndNamesStayText) {
    writeAudio(folder / "=1+\"2\".wav", mono(sine(0.5, -30)));
    runJson({"measure", "=1+\"2\".wav", "--model", "gm", "--quality", "reference", "--series", "s.csv", "--pattern",
             "p.csv"});
    const auto series = readTable(folder / "s.csv");
    ASSERT_EQ(series.size(), 500U);
    EXPECT_EQ(series[250].at("file"), "\"'=1+\"\"2\"\".wav\"");
    EXPECT_EQ(series[250].at("time_s"), "0.250000");

    Row left = readTable(folder / "p.csv").at(500);
    for (const char* column : {"file", "time_s", "ear"}) left.erase(column);
    double sum = 0.0;
    for (const auto& cell : left) sum += std::stod(cell.second);
    EXPECT_NEAR(2.0 * 0.1 * sum, std::stod(series[250].at("instantaneous")), 0.001);
    EXPECT_THAT(failure({"measure", "=1+\"2\".wav", "--series", "=1+\"2\".wav"}), HasSubstr("one of the inputs"));
}

TEST_F(AuditoryMeasure, ReadsASteadySpectrumFromText) {
    for (const char* text : {"hz,db\n1500,60\n1600,60\n1700,60\n", "Level\tHz\n60\t1500\n60\t1600\n60\t1700\n",
                             "\xEF\xBB\xBF# a chord\r\n1700;60\r\n\r\n1500; 60\r\n1600;60.0"}) {
        writeBytes(folder / "a.csv", text);
        EXPECT_NEAR(runJson({"measure", "--spectrum", "a.csv"}).at("files").at(0).at("model").at("global"), 6.35,
                    0.005);
    }
    writeBytes(folder / "a.csv", "1000;60\n2000;60;5\n");
    EXPECT_THAT(failure({"measure", "--spectrum", "a.csv"}), HasSubstr("1: poise: a.csv: line 2"));
}

/// The parameter is the model, and the name of its reference configuration is that with the year.
class ReferenceSignals : public ProgramTest, public testing::WithParamInterface<std::string> {
public:
    void SetUp() override {
        if (!fs::exists(reference())) GTEST_SKIP() << noReference;
    }

    static std::string config() { return GetParam() == "gm" ? "gm02_ref" : "ch12_ref"; }

    /// The rows of a summary, by case.
    static std::map<std::string, std::vector<Row>> cases(const std::string& file) {
        std::map<std::string, std::vector<Row>> all;
        for (const Row& row : readTable(reference() / "targets" / file))
            if (row.at("config") == config() && (!row.contains("ear") || row.at("ear") == "both"))
                all[row.at("case")].push_back(row);
        return all;
    }

    nlohmann::json measure(const std::vector<Row>& rows, const std::string& model, const char* quality) const {
        const double spl = 90.97 + (rows[0].contains("gain_db") ? std::stod(rows[0].at("gain_db")) : 0.0);
        Arguments arguments{"measure", "--model",           model,      "--quality", quality,
                            "--spl",   std::to_string(spl), "--series", "s.csv"};
        for (const Row& row : rows) arguments.push_back(reference() / "signals" / row.at("file"));
        return runJson(arguments).at("files");
    }

    static void expectWithin1Percent(double found, const std::string& target, double floor = 0.0) {
        EXPECT_NEAR(found, std::stod(target), 0.01 * std::max(std::stod(target), floor));
    }

    /// `columns` are the targets' names for instantaneous, short-term and long-term loudness.
    void checkCases(const std::string& model, const std::string& infix,
                    const std::array<std::string, 3>& columns) const {
        const auto targets = readTable(reference() / "targets" / ("series_" + infix + config() + ".csv"));
        std::size_t checked = 0;
        for (const auto& [name, rows] : cases(infix.empty() ? "summary.csv" : "summary_partial.csv")) {
            SCOPED_TRACE(name);
            const auto files = measure(rows, model, "reference");
            const auto series = readTable(folder / "s.csv");
            for (std::size_t i = 0; i < rows.size(); ++i) {
                expectWithin1Percent(files[i].at("model").at("max_short_term"), rows[i].at("peak_" + columns[1]));
                expectWithin1Percent(files[i].at("model").at("max_long_term"), rows[i].at("peak_" + columns[2]));
                expectWithin1Percent(files[i].at("model").at("mean_long_term"), rows[i].at("mean_" + columns[2]));
                std::size_t frame = i * series.size() / rows.size();
                for (const Row& target : targets) {
                    const bool mine = target.contains("ear") ? target.at("ear") == "both"
                                                             : rows[i].at("file").starts_with(target.at("file") + ".");
                    if (target.at("case") != name || !mine) continue;
                    constexpr double inaudible = 0.003;
                    expectWithin1Percent(std::stod(series.at(frame).at("short_term")), target.at(columns[1]),
                                         inaudible);
                    expectWithin1Percent(std::stod(series.at(frame).at("long_term")), target.at(columns[2]), inaudible);
                    expectWithin1Percent(std::stod(series.at(frame).at("instantaneous")), target.at(columns[0]),
                                         inaudible);
                    frame += 10;
                    ++checked;
                }
            }
        }
        EXPECT_GT(checked, 1000U);
    }
};

TEST_P(ReferenceSignals, MeetTheSeriesAndSummaries) {
    checkCases(GetParam(), "", {"il", "stl", "ltl"});
}

TEST_P(ReferenceSignals, MeetThoseOfPartialLoudness) {
    checkCases(GetParam() + "-partial", "partial_", {"ipl", "stpl", "ltpl"});
}

TEST_P(ReferenceSignals, TheFastQualityIsCloseOnMusic) {
    const auto music = cases("summary_partial.csv").at("music");
    const auto check = [&](const std::string& model, const char* field, const char* column, double mostLu) {
        const auto files = measure(music, model, "fast");
        for (std::size_t i = 0; i < music.size(); ++i)
            EXPECT_NEAR(10.0 * std::log2(files[i].at("model").at(field).get<double>() / std::stod(music[i].at(column))),
                        0.0, mostLu)
                << model;
    };
    check(GetParam(), "mean_long_term", "alone_mean_ltl", GetParam() == "gm" ? 0.28 : 0.1);
    check(GetParam(), "max_short_term", "alone_peak_stl", GetParam() == "gm" ? 0.35 : 0.2);
    check(GetParam() + "-partial", "mean_long_term", "mean_ltpl", 0.5);
    check(GetParam() + "-partial", "max_short_term", "peak_stpl", 1.0);
}

INSTANTIATE_TEST_SUITE_P(, ReferenceSignals, testing::Values("gm", "ch"));

} // namespace
} // namespace poise::test
