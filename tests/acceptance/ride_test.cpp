#include "tests/helpers/program.h"
#include "tests/helpers/stage.h"

namespace poise::test {
namespace {

class RideTest : public ProgramTest {
protected:
    Report ride(Arguments options = {}) const {
        options.insert(options.end(), {"--mode", "ride", "--bits", "float", "--moves", "moves.csv"});
        return mix(options);
    }

    void addSteadyBand(double seconds) const {
        addTrack("Bass", summed({sine(seconds, -14, 70), sine(seconds, -22, 140)}));
        addTrack("Guitar", noise(seconds, -32, 2));
    }
};

class EveryStep : public RideTest, public testing::WithParamInterface<std::tuple<const char*, double>> {};

TEST_P(EveryStep, IsRiddenOutAsItComesWithoutOvershootOrZipper) {
    const auto [model, stepDb] = GetParam();
    const Samples voice = joined({sine(12, -26, 500), sine(20, -26 + stepDb, 500)});
    addTrack("Vox", voice);
    addSteadyBand(32);
    ride({"--model", model});

    const Audio ridden = stem("Vox");
    const Audio guitar = stem("Guitar");
    const auto balanceLu = [&](double from, double to) {
        return outsideLufs(between(ridden, from, to)) - outsideLufs(between(guitar, from, to));
    };
    const double beforeLu = balanceLu(7, 10); // The move starts before the step.
    EXPECT_NEAR(balanceLu(0, 1), beforeLu, 0.5) << "it starts settled";
    EXPECT_NEAR(balanceLu(13.5, 14.5), beforeLu, 1.0);
    for (int second = 12; second < 32; ++second)
        EXPECT_GT((balanceLu(second, second + 1) - beforeLu) * std::copysign(1.0, stepDb), -1.0) << second;

    // At 4 dB a second the gain changes by one part in 100,000 from sample to sample. A stair would be 480 times that.
    const Samples& left = ridden.channels[0];
    double roughest = 0.0;
    for (std::size_t i = 1; i < voice.size(); ++i)
        if (std::min(std::abs(voice[i]), std::abs(voice[i - 1])) > 1e-4F)
            roughest = std::max(roughest, std::abs(1.0 - (left[i] / voice[i]) / (left[i - 1] / voice[i - 1])));
    EXPECT_LT(roughest, 1.2e-5);
}

INSTANTIATE_TEST_SUITE_P(Ride, EveryStep, testing::Combine(testing::Values("ebu", "gm"), testing::Values(8.0, -8.0)),
                         [](const auto& each) {
                             return std::get<0>(each.param) + std::string(std::get<1>(each.param) > 0 ? "Up" : "Down");
                         });

TEST_F(RideTest, KeepsASoloAndAnEndingAndDoesNotRideBleed) {
    // The guitar plays 6 dB up while the singer rests, from 20 to 35 s, and fades at 1.5 dB a second from 50 s.
    Samples guitar = joined({phrasing(20, -26, 2), phrasing(15, -20, 3), phrasing(15, -26, 4)});
    for (int step = 0; step < 100; ++step) guitar = joined({guitar, noise(0.1, -26.0 - 0.15 * step, 5)});
    const Samples voice = joined({phrasing(20, -26, 6), silence(15), phrasing(25, -26, 7)});
    addTrack("Guitar", guitar);
    addTrack("Vox", summed({voice, gained(delayed(guitar, 300), -12.0)}));
    addTrack("Bass", sine(60, -14, 70));
    const Report fixed = mix();
    ride();

    const auto rows = readTable(folder / "moves.csv");
    const auto gainDb = [&rows](const std::string& name, std::size_t second) {
        return std::stod(rows.at(100 * second).at('"' + name + '"'));
    };
    for (std::size_t second = 21; second < 35; ++second)
        EXPECT_GT(gainDb("Guitar", second), std::max(fixed.gain("Guitar"), gainDb("Guitar", 19)) - 1.5) << second;
    EXPECT_NEAR(gainDb("Vox", 35), fixed.gain("Vox"), 0.5);
    for (std::size_t second = 51; second < 60; ++second)
        EXPECT_LT(gainDb("Guitar", second), gainDb("Guitar", 50) + 1.5) << second;
}

TEST_F(RideTest, KeepsABalladAsSoftAsItWasPlayed) {
    for (const auto& [name, seed] : {std::pair{"Vox", 1U}, {"Guitar", 2U}})
        addTrack(name, joined({noise(20, -26, seed), noise(20, -34, seed), noise(10, -26, seed)}));
    addTrack("Bass", joined({sine(20, -20, 70), silence(20), sine(10, -20, 70)}));
    ride();
    for (const char* name : {"Vox", "Guitar"}) {
        const Audio ridden = stem(name);
        EXPECT_NEAR(outsideLufs(between(ridden, 10, 20)) - outsideLufs(between(ridden, 30, 40)), 8.0, 0.5) << name;
    }
}

TEST_F(RideTest, SettlesOnTheStaticSolutionOnSteadyInput) {
    addTrack("Vox", dualMono(summed({noise(20, -40, 1), sine(20, -30, 700)})));
    addSteadyBand(20);
    for (const ModelInfo& model : allModels()) {
        const Arguments options{"--model", std::string(model.name), "--template", "equal", "--pan", "auto"};
        const Report fixed = mix(options);
        const Report ridden = ride(options);
        for (const std::string& name : fixed.names())
            for (const char* key : {"lowest_gain_db", "highest_gain_db"})
                EXPECT_NEAR(ridden.track(name).at(key), fixed.gain(name), 0.5) << model.name << " " << name;
        EXPECT_NEAR(outsideLufs(mixed()), -16.0, 0.1) << model.name;
    }
}

TEST_F(RideTest, StemsAddUpToTheMixAndTheCsvGivesTheirGains) {
    const Samples voice = joined({sine(6, -30, 500), sine(6, -23, 500)});
    addTrack("=Vox", voice);
    addSteadyBand(12);
    for (const Arguments& options : {Arguments{}, Arguments{"--look-ahead"}}) {
        ride(options);
        EXPECT_LT(
            largestDifference(summed({stem("=Vox"), stem("Bass"), stem("Guitar")}).channels[1], mixed().channels[1]),
            1e-6);
        const auto rows = readTable(folder / "moves.csv");
        const Samples left = stem("=Vox").channels[0];
        for (const std::size_t row : {100U, 700U, 1100U}) {
            const double at = std::stod(rows.at(row).at("time_s"));
            const double heardDb =
                rmsDb(between(left, at - 0.01, at + 0.01)) - rmsDb(between(voice, at - 0.01, at + 0.01));
            EXPECT_NEAR(std::stod(rows[row].at("\"'=Vox\"")) + std::stod(rows[row].at("master_db")), heardDb + 3.01,
                        0.02);
        }
    }
}

TEST_F(RideTest, ABlastIsLimitedAndDoesNotTurnTheSongDown) {
    addTrack("Vox", joined({noise(20, -40, 1), sine(0.5, 0, 3000), noise(9.5, -40, 3)}));
    addSteadyBand(30);
    ride({"--look-ahead"});
    EXPECT_LE(outsideTruePeakDb(mixed()), -1.0);
    EXPECT_NEAR(outsideLufs(between(mixed(), 0, 20)), -16.0, 0.5);
    EXPECT_NEAR(outsideLufs(between(mixed(), 25, 30)), -16.0, 0.5);
}

TEST_F(RideTest, TheThesisPresetGivesFigure5_8) {

    for (const int hz : {50, 1000, 3000}) addTrack(std::to_string(hz), sine(10, -16, hz));
    const Report ebu = mix({"--preset", "thesis"});
    EXPECT_NEAR(ebu.gain("50") - ebu.gain("3000"), 8.0, 0.5);
    EXPECT_NEAR(ebu.gain("1000") - ebu.gain("3000"), 3.5, 0.5);
    const Report gm = mix({"--preset", "thesis", "--model", "gm"});
    EXPECT_NEAR(gm.gain("50") - gm.gain("3000"), 25.0, 2.0);
    EXPECT_NEAR(gm.gain("1000") - gm.gain("3000"), 3.5, 1.0);
}

TEST_F(RideTest, ASessionAndAnyNumberOfThreadsGiveTheSameBytes) {
    addTrack("Vox", phrasing(6, -30, 1));
    addSteadyBand(5);
    ride({"--range", "3", "--model", "gm", "--save", "ride.poise", "--threads", "3"});
    const std::string first = readBytes(folder / "mix.wav");
    EXPECT_EQ(mix({"--threads", "1"}, "ride.poise").json.at("mode"), "ride");
    EXPECT_TRUE(readBytes(folder / "mix.wav") == first);
}

TEST_F(RideTest, TakesSilentShortAndEmptyTracks) {
    for (const double seconds : {0.0, 0.001, 0.3}) {
        addTrack("Vox", sine(seconds, -20));
        addTrack("Bass", silence(seconds));
        for (const Arguments& options :
             {Arguments{"--mode", "ride", "--look-ahead"}, {"--mode", "speech"}, {"--preset", "thesis"}}) {
            mix(options);
            EXPECT_EQ(mixed().frames(), silence(seconds).size());
        }
    }
}

TEST_F(RideTest, RefusesOptionsThatWouldDoNothing) {
    addSteadyBand(1);
    EXPECT_THAT(failure({"mix", "song", "--mode", "rid"}), HasSubstr("Did you mean \"ride\"?"));
    EXPECT_THAT(failure({"mix", "song", "--moves", "m.csv"}), HasSubstr("2: poise: --moves needs"));
    EXPECT_THAT(failure({"mix", "song", "--range", "3"}), HasSubstr("need --mode ride"));
    EXPECT_THAT(failure({"mix", "song", "--mode", "ride", "--weight", "Bass=3"}), HasSubstr("needs --mode speech"));
    EXPECT_THAT(failure({"mix", "song", "--mode", "ride", "--moves", "song/Bass.wav"}), HasSubstr("one of the inputs"));
}

} // namespace
} // namespace poise::test
