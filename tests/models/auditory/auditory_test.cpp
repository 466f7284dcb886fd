#include "models/auditory/ear.h"
#include "models/auditory/moore_cochlea.h"
#include "models/auditory/pattern_smoother.h"
#include "models/dsp/decibels.h"
#include "models/global_loudness.h"
#include "models/registry.h"
#include "tests/helpers/files.h"
#include "tests/helpers/simd.h"

namespace poise::test {
namespace {

using Tones = std::vector<Tone>;

double sonesOf(const Tones& sound, const char* model = "gm") {
    return findModel(model)->stationary.loudness(std::array{SteadySound{sound}}, SoundField::free).front();
}

/// Noise as lines `step` apart, each with the power of its stretch.
Tones noiseBand(double lowHz, double highHz, double dbPerHz, double step = 10.0) {
    Tones lines;
    for (int i = 0; lowHz + (i + 0.5) * step < highHz; ++i)
        lines.push_back({lowHz + (i + 0.5) * step, dbPerHz + powerToDb(step)});
    return lines;
}

/// To the published figure's last place, and the 0.2% by which the thesis's own results differ from it.
void expectPublished(const Tones& sound, const std::string& published) {
    const double lastPlace = std::pow(10.0, -static_cast<double>(published.size() - published.find('.') - 1));
    EXPECT_NEAR(sonesOf(sound), std::stod(published), lastPlace / 2.0 + 0.002 * std::stod(published));
}

// The values of ANSI S3.4-2007, Annex A, as Ward (2017, Appendix A) quotes them.
TEST(AnsiS34, Tones) {
    onEverySimdTarget([] {
        for (const auto& [db, sones] : {std::pair(0.0, "0.0011"),
                                        {4.0, "0.0065"},
                                        {10.0, "0.029"},
                                        {20.0, "0.142"},
                                        {40.0, "0.997"},
                                        {60.0, "4.166"},
                                        {80.0, "15.980"},
                                        {100.0, "70.362"},
                                        {120.0, "341.982"}})
            expectPublished({{1000, db}}, sones);
    });
    for (const auto& [db, sones] : {std::pair(20.0, "0.35"), {40.0, "1.8"}, {60.0, "7.1"}, {80.0, "27.5"}})
        expectPublished({{3000, db}}, sones);
}

TEST(AnsiS34, NoisesAndChords) {
    expectPublished(noiseBand(950, 1050, 40), "4.25");
    expectPublished(noiseBand(500, 1500, 40), "14.29");
    expectPublished(noiseBand(500, 1500, 30), "8.02");
    expectPublished({{1500, 60}, {1600, 60}, {1700, 60}}, "6.35");
    expectPublished({{1000, 60}, {1600, 60}, {2400, 60}}, "12.62");
    Tones harmonics;
    for (int i = 1; i <= 10; ++i) harmonics.push_back({100.0 * i, 30});
    expectPublished(harmonics, "1.99");
    Tones toneInNoise = noiseBand(950, 1050, 40);
    toneInNoise.push_back({1000, 60});
    expectPublished(toneInNoise, "5.14");
}

TEST(AnsiS34, ThirdOctaveBands) {
    for (const auto& [db, sones] :
         {std::pair(0.0, "0.071"), {10.0, "0.67"}, {20.0, "2.51"}, {30.0, "6.26"}, {40.0, "12.7"}, {50.0, "23.3"}}) {
        Tones sound;
        for (const double centre : {50.0,   62.5,   80.0,   100.0,  125.0,  160.0,   200.0,   250.0,  315.0,
                                    400.0,  500.0,  630.0,  800.0,  1000.0, 1250.0,  1600.0,  2000.0, 2500.0,
                                    3150.0, 4000.0, 5000.0, 6300.0, 8000.0, 10000.0, 12700.0, 16000.0}) {
            const double low = centre / std::exp2(1.0 / 6.0);
            const double high = centre * std::exp2(1.0 / 6.0);
            const Tones band = noiseBand(low, high, 0, high - low <= 30.0 ? 1.0 : 10.0);
            for (const Tone& line : band) sound.push_back({line.hz, db - powerToDb(static_cast<double>(band.size()))});
        }
        expectPublished(sound, sones);
    }
}

TEST(Phons, AreTheLevelOfAnEquallyLoudTone) {
    EXPECT_NEAR(findModel("gm")->phonsOf(4.166), 60.0, 0.01);
    EXPECT_NEAR(findModel("gm-partial")->phonsOf(0.142), 20.0, 0.05);
    EXPECT_NEAR(findModel("ch")->phonsOf(21.9837), 80.0, 0.01); // deeuu/loudness
}

TEST(PatternSmoother, KeepsItsMemoryWhenTheEarsComeToDiffer) {
    const CamGrid grid = CamGrid::from(10.0, 1.0, 1);
    BinauralInhibition inhibition(grid, 18.0);
    PatternSmoother smoother(grid, Smoother({0.02, 0.03}, 1000.0));
    const Pack one{{1.0F}};
    const Pack another = one;
    smoother.add({&one, &one}, 1, inhibition);
    smoother.add({&one, &another}, 1, inhibition);
    for (std::size_t ear = 0; ear < 2; ++ear)
        EXPECT_NEAR(smoother.shortTerm(ear).at[0], 1.0 - std::exp(-0.002 / 0.02), 1e-4);
}

class ReferenceTables : public testing::Test {
public:
    void SetUp() override {
        if (!fs::exists(reference())) GTEST_SKIP() << noReference;
    }
};

TEST_F(ReferenceTables, TheEar) {
    for (const auto& row : readTable(reference() / "targets/ear_interpolated.csv")) {
        const auto check = [&row](SoundField field, MiddleEar middle, const char* column) {
            EXPECT_NEAR(earResponse(field, middle)(std::stod(row.at("frequency_hz"))), std::stod(row.at(column)), 0.002)
                << column;
        };
        check(SoundField::free, MiddleEar::ansi, "free_plus_middle_ansi_db");
        check(SoundField::diffuse, MiddleEar::ansi, "diffuse_plus_middle_ansi_db");
        check(SoundField::headphone, MiddleEar::ansi, "dt990_plus_middle_ansi_db");
        check(SoundField::free, MiddleEar::chenHu, "free_plus_middle_chen_hu_db");
    }
}

TEST_F(ReferenceTables, ASteadyToneInNoise) {
    for (const auto& row : readTable(reference() / "targets/partial_stationary.csv")) {
        const std::vector<SteadySound> sounds{
            {.tones = {{1000, std::stod(row.at("tone_db_spl"))}}},
            {.noises = {{NoiseColour::white, 500, 1500, std::stod(row.at("noise_db_spl")) - 30.0}}}};
        // The library has two faults above 100 dB of excitation, which the other columns mend.
        const char* gmColumn = row.at("channels_above_100db") == "0" ? "_partial_library" : "_partial_errata";
        for (const auto& [model, suffix] : {std::pair("gm-partial", gmColumn), {"ch-partial", "_partial_chen"}}) {
            const auto sones = findModel(model)->stationary.loudness(sounds, SoundField::free);
            const std::vector expected{std::stod(row.at(std::string("tone") + suffix)),
                                       std::stod(row.at(std::string("noise") + suffix))};
            for (std::size_t i = 0; i < 2; ++i)
                EXPECT_NEAR(sones[i], expected[i], 0.01 * expected[i])
                    << model << " " << row.at("tone_db_spl") << " in " << row.at("noise_db_spl");
        }
    }
}

TEST_F(ReferenceTables, TheFourCasesOfPartialLoudness) {
    for (const auto& row : readTable(reference() / "targets/partial_four_cases.csv")) {
        // A line at the centre of the only filter passes whole, and so is its excitation.
        const CamGrid grid = CamGrid::from(camOf(std::stod(row.at("fc_hz")) * (1.0 + 1e-9)), 1.0, 1);
        MooreCochlea cochlea(std::array{Component{hzOfCam(grid.cams.front())}}, grid, Hearing::together);
        const auto power = [&row](const char* column) {
            return Pack{{row.at(column) == "none" ? 0.0F : static_cast<float>(dbToPower(std::stod(row.at(column))))}};
        };
        std::array<Pack, 2> excitation;
        std::array<Pack, 2> specific;
        cochlea.hear(std::array{power("signal_excitation_db"), power("masker_excitation_db")}, excitation.data(),
                     specific.data());
        const double expected = std::stod(row.at("partial_specific_loudness"));
        EXPECT_NEAR(specific[0].at[0], expected, 0.01 * expected) << row.at("fc_hz") << " Hz, case " << row.at("case");
    }
}

TEST(GlobalLoudness, IsThe90thPercentileOfTheUpperHalf) {
    Samples values;
    for (int i = 200; i >= 0; --i) values.push_back(static_cast<float>(i));
    EXPECT_EQ(gatedPercentile(values), 190.0);
}

TEST(GlobalLoudness, TheGateOpensOnAPhraseAtAnyLevel) {
    for (const float power : {1e-9F, 1.0F}) {
        const auto gate = adaptiveGate(joined({Samples(300), Samples(100, power), Samples(300)}));
        EXPECT_FALSE(gate[280] || gate[420]);
        EXPECT_TRUE(gate[300] && gate[399]);
    }
}

TEST(GlobalLoudness, TheRunningFormHoldsThroughAPauseAndFollowsAChange) {
    RunningGlobalLoudness running(100.0);
    const auto after = [&running](int frames, double power, double loudness) {
        for (int i = 0; i < frames; ++i) running.add(power, loudness);
        return running.value();
    };
    EXPECT_EQ(after(5, 1.0, 8.0), 8.0);
    EXPECT_EQ(after(400, 1.0, 8.0), 8.0);
    EXPECT_EQ(after(6000, 0.0, 0.0), 8.0);
    EXPECT_EQ(after(10, 100.0, 30.0), 8.0); // Less than a twentieth of the window.
    EXPECT_EQ(after(900, 0.1, 4.0), 4.0);
}

} // namespace
} // namespace poise::test
