#include "engine/session/mix_mode.h"
#include "tests/helpers/program.h"
#include "tests/helpers/stage.h"
#include "tests/simulator/panel.h"

namespace poise::test {
namespace {

/// Three synthetic voices take turns, twice round, each cutting in as the last ends. Every microphone also hears the
/// other voices, 12 dB down and 3 ms later for each seat between them, and the room. Nobody sits at the fourth.
class PanelTest : public ProgramTest {
protected:
    struct Turn {
        std::size_t talker;
        double from, to;
    };
    const std::vector<std::string> seats{"Anna", "Tom", "Viola", "Spare"};

    void SetUp() override {
        if (!isInstalled("espeak-ng")) GTEST_SKIP() << "espeak-ng is not installed";
        std::vector<Samples> dry(3, silence(1));
        for (std::size_t turn = 0; turn < 6; ++turn) {
            const Samples said = spoken(turn % 3, turn + turn / 3);
            const double from = static_cast<double>(dry[0].size()) / 48000.0;
            turns.push_back({turn % 3, from, from + static_cast<double>(said.size()) / 48000.0});
            for (std::size_t i = 0; i < 3; ++i) dry[i] = joined({dry[i], i == turn % 3 ? said : Samples(said.size())});
        }
        const std::array preampsDb{0.0, -7.0, 3.0, 0.0};
        for (std::size_t seat = 0; seat < seats.size(); ++seat) {
            std::vector<Samples> parts{noise(turns.back().to, -62, static_cast<unsigned>(seat))};
            parts[0].resize(dry[0].size());
            for (std::size_t i = 0; i < 3; ++i) {
                const std::size_t apart = std::max(i, seat) - std::min(i, seat);
                parts.push_back(apart == 0
                                    ? dry[i]
                                    : gained(delayed(dry[i], 144 * apart), -9.0 - 3.0 * static_cast<double>(apart)));
            }
            microphones.channels.push_back(gained(summed(parts), preampsDb[seat]));
            addTrack(seats[seat], microphones.channels.back());
        }
    }

    void share(Arguments options = {}) {
        options.insert(options.end(), {"--mode", "speech", "--bits", "float"});
        report = mix(options);
        stems.channels.clear();
        for (const std::string& seat : seats) stems.channels.push_back(stem(seat).channels[0]);
    }

    /// What gain sharing did to a microphone, from its stem.
    double shareDb(std::size_t seat, double from, double to) const {
        return rmsDb(between(stems.channels[seat], from, to)) - rmsDb(between(microphones.channels[seat], from, to)) -
               report.gain(seats[seat]) - report.master() + 3.01;
    }

    std::vector<Turn> turns;
    Audio microphones, stems;
    Report report;
};

TEST_F(PanelTest, TotalGainStaysConstant) {
    share();
    for (int step = 0; step < static_cast<int>(turns.back().to * 200.0) - 1; ++step) {
        const double at = step / 200.0;
        double total = 0.0;
        for (std::size_t seat = 0; seat < seats.size(); ++seat) {
            // A sample's gain is plain to see, where a window's would be weighted by what is said in it.
            const auto i = static_cast<std::size_t>(48000.0 * at) + static_cast<std::size_t>(step % 120);
            total += std::pow(stems.channels[seat][i] / microphones.channels[seat][i], 2.0) /
                     dbToPower(report.gain(seats[seat]) + report.master() - 3.01);
        }
        ASSERT_NEAR(powerToDb(total), 0.0, 0.5) << at;
    }
}

TEST_F(PanelTest, AVoiceOpensOnlyItsOwnMicrophoneAndLosesNoFirstSyllable) {
    share();
    for (const Turn& turn : turns) {
        EXPECT_GT(shareDb(turn.talker, turn.from, turn.to), -1.0) << turn.from;
        EXPECT_GT(shareDb(turn.talker, turn.from, turn.from + 0.15), -2.0) << turn.from;
        for (std::size_t seat = 0; seat < seats.size(); ++seat)
            EXPECT_TRUE(seat == turn.talker || shareDb(seat, turn.from + 0.3, turn.to) < -10.0)
                << seat << " " << turn.from;
    }
    EXPECT_THAT(report.warnings(), HasSubstr("\"Spare\" is never the loudest"));
    EXPECT_NEAR(report.gain("Tom") - report.gain("Anna"), 7.0, 1.5) << "and he is no drum";
}

TEST_F(PanelTest, AWeightFavoursATalker) {
    share();
    const double evenDb = shareDb(0, 0.5, 1.0) - shareDb(2, 0.5, 1.0);
    share({"--weight", "Anna=6"});
    EXPECT_NEAR(shareDb(0, 0.5, 1.0) - shareDb(2, 0.5, 1.0), evenDb + 6.0, 0.2);
}

TEST_F(PanelTest, LiveItLearnsEachTalkerAndNotTheSpill) {
    Session session = stageSession(seats);
    session.mode = MixMode::speech;
    assignSpeechRoles(session);
    Show show(session);
    play(show, microphones);
    const Played played = play(show, microphones);
    for (const Turn& turn : turns)
        EXPECT_NEAR(outsideLufs(mono(between(played.channels.channels[turn.talker], turn.from, turn.to))), -23.0, 2.0)
            << turn.from;
    EXPECT_FALSE(show.readings().channels[3].levelLufs);
}

} // namespace
} // namespace poise::test
