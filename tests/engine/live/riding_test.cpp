#include "tests/helpers/files.h"
#include "tests/helpers/stage.h"

#include <gtest/gtest.h>

namespace poise::test {
namespace {

const std::vector<std::string> trio{"Vox", "Guitar", "Bass"};

/// The singer is given; the others play steadily throughout.
Audio withBand(Samples singer) {
    const double seconds = static_cast<double>(singer.size()) / 48000.0;
    return {{std::move(singer), phrasing(seconds, -22, 2), sine(seconds, -18, 80)}};
}

/// With the singer at -30 dBFS.
Session checkedTrio() {
    return checkedSession(trio, withBand(noise(10, -30, 1)));
}

double channelLufs(const Played& played, std::size_t channel, double from, double to) {
    return outsideLufs(mono(between(played.channels.channels[channel], from, to)));
}

TEST(Riding, FindsTheBalanceByItselfWithNoSoundCheck) {
    Session session = stageSession(trio);
    session.mixTemplate = loadTemplate("band");
    session.tracks[1].targetLu = -12.0;
    Show show(session);
    const Played played = play(show, withBand(noise(15, -42, 1)));
    for (std::size_t i = 0; i < 3; ++i)
        EXPECT_NEAR(channelLufs(played, i, 7, 15), -23.0 + show.targetLu(0, i), 0.5) << i;
    EXPECT_NEAR(show.targetLu(0, 2), -8.1, 1e-6); // The template's figure for bass.
}

TEST(Riding, HoldsInAPauseWhateverIsHeardInIt) {
    const Samples guitar = phrasing(75, -22, 2);
    const std::map<std::string, Samples> backgrounds{
        {"silence", silence(75)}, {"noise", noise(75, -45, 9)}, {"bleed", gained(delayed(guitar, 200), -17.0)}};
    for (const auto& [kind, background] : backgrounds) {
        Show show(checkedTrio());
        const Samples singer = joined({noise(10, -30, 1), silence(60), noise(5, -30, 3)});
        const Played played = play(show, withBand(summed({singer, background})));
        const double singingDb = played.at(9, 0).gainDb();
        EXPECT_LT(played.gainSpan(0, 10, 70).second, singingDb + 1.0) << kind;
        EXPECT_NEAR(channelLufs(played, 0, 70, 70.4), -23.0, 1.0) << kind;
        EXPECT_NE(played.at(40, 0).gate, GateState::open) << kind;
    }
}

TEST(Riding, BleedIsNotLearntBeforeTheSingerStarts) {
    Show show(stageSession(trio));
    const Samples bleed = gained(delayed(phrasing(30, -22, 2), 200), -18.0);
    const Played played = play(show, withBand(summed({bleed, joined({silence(20), noise(10, -20, 1)})})));
    EXPECT_EQ(played.gainSpan(0, 0, 20).second, played.at(0.01, 0).gainDb());
    EXPECT_EQ(played.at(15, 0).gate, GateState::bleed);
    EXPECT_NEAR(channelLufs(played, 0, 27, 30), -23.0, 0.7);
}

TEST(Riding, TheGateComesDownAfterAnAccidentUnlessItIsTheThesiss) {
    const Audio audio = withBand(joined({noise(8, -30, 1), noise(2, -5, 2), noise(15, -36, 3)}));
    for (Session session : {checkedTrio(), stageSession(trio)}) {
        session.riding.stream = true;
        Show show(session);
        const Played played = play(show, audio);
        EXPECT_EQ(played.at(11, 0).gate, GateState::open);
        EXPECT_LE(played.at(24, 0).thresholdDb, played.at(7, 0).thresholdDb);
        EXPECT_NEAR(channelLufs(played, 0, 20, 25), -23.0, 0.5);
    }
    Session thesis = stageSession(trio);
    thesis.riding.preset = Preset::thesis;
    Show show(thesis, Pace::offline);
    const Played played = play(show, audio);
    EXPECT_EQ(played.at(24, 0).gate, GateState::closed);
    // 5.9: a quarter of a 5 s average, which has had 8 s at -30 dB and then 2 s at -5 dB.
    const double average = 1e-3 * (1 - std::exp(-1.6)) * std::exp(-0.4) + 0.3162 * (1 - std::exp(-0.4));
    EXPECT_NEAR(played.at(24, 0).thresholdDb, 10.0 * std::log10(0.251 * average), 0.1);
}

TEST(Riding, APopAsTheFirstSoundIsForgotten) {
    Show show(stageSession(trio));
    const Played played = play(show, withBand(joined({silence(1), noise(0.3, -6, 2), silence(1), noise(14, -36, 3)})));
    EXPECT_NEAR(channelLufs(played, 0, 11, 16), -23.0, 0.5);
}

TEST(Riding, KeepsToItsRangeAndTopSpeed) {
    Session session = checkedTrio();
    session.riding = {.rangeDb = 5.0, .speedDbPerSecond = 1.0};
    Show show(session);
    const Played played = play(show, withBand(joined({noise(2, -30, 1), noise(14, -20, 2)})));
    EXPECT_NEAR(played.at(16, 0).gainDb(), played.at(1, 0).gainDb() - 5.0, 0.1);
    for (std::size_t i = 1; i < played.frames.size(); ++i)
        ASSERT_LE(std::abs(played.frames[i].channels[0].gainDb() - played.frames[i - 1].channels[0].gainDb()),
                  0.01 + 1e-9);
}

TEST(Riding, LeavesAloneWhatTheWholeBandDoes) {
    const Audio usual{{noise(16, -30, 1), noise(16, -22, 2), noise(16, -26, 3)}};
    Audio softer;
    for (const Samples& line : usual.channels)
        softer.channels.push_back(joined({between(line, 0, 4), gained(between(line, 4, 16), -7.0)}));
    Show show(checkedSession(trio, usual));
    const Played played = play(show, softer);
    for (std::size_t i = 0; i < 3; ++i) {
        const auto span = played.gainSpan(i, 0, 16);
        EXPECT_LT(span.second - span.first, 0.3);
    }
}

TEST(Riding, FeedbackMeetsTheTargetsByTheModel) {
    // By K-weighting these two differ by 4.6 dB at one RMS level, so only the model can make them equal.
    Session session = stageSession({"Bass", "Vox"});
    session.model.setModel("rms");
    Show show(session, Pace::offline);
    const Played played = play(show, {{sine(40, -20, 50), sine(40, -30, 1000)}});
    const Audio end = between(played.channels, 38, 40);
    EXPECT_NEAR(rmsDb(end.channels[0]), rmsDb(end.channels[1]), 0.1);
}

TEST(Controls, ATargetChangesWhileItRuns) {
    const Audio audio = withBand(noise(8, -30, 1));
    Show show(checkedTrio());
    play(show, audio);
    show.setTarget(0, 0, 4.0);
    const Played played = play(show, audio);
    EXPECT_NEAR(channelLufs(played, 0, 5, 8), -19.0, 0.3);
    EXPECT_NEAR(channelLufs(played, 2, 5, 8), -23.0, 0.3);
}

TEST(Controls, ManualFrozenAndMutedChannelsAreNotRidden) {
    const Audio louder{{noise(8, -24, 1), phrasing(8, -22, 2), sine(8, -18, 80)}};
    const auto playWith = [&](const std::function<void(Show&)>& set) {
        Show show(checkedTrio());
        set(show);
        return play(show, louder);
    };
    const Played ridden = playWith([](Show&) {});
    const double startDb = ridden.at(0.01, 0).gainDb();
    EXPECT_NEAR(ridden.at(8, 0).gainDb(), startDb - 6.0, 0.5);
    EXPECT_EQ(playWith([](Show& show) { show.setState(0, ChannelState::frozen); }).at(8, 0).gainDb(), startDb);
    EXPECT_EQ(playWith([](Show& show) { show.setState(0, ChannelState::manual); }).at(8, 0).gainDb(), startDb);
    EXPECT_EQ(playWith([](Show& show) { show.setFrozen(true); }).at(8, 0).gainDb(), startDb);
    EXPECT_NEAR(rmsDb(between(playWith([](Show& show) { show.setFader(0, -9.0); }).channels.channels[0], 1, 8)), -33.0,
                0.05);
    const Played muted = playWith([](Show& show) { show.setState(0, ChannelState::muted); });
    EXPECT_EQ(between(muted.channels.channels[0], 0.2, 8), silence(7.8));
}

TEST(SoundCheck, LearnsOneInstrumentAtATimeThenLocks) {
    Show show(stageSession(trio));
    show.setSoundCheck(true);
    const Played check =
        play(show, {{joined({sine(10, -30), silence(10)}), joined({silence(10), sine(10, -10)}), silence(20)}});
    // The pre-amp takes peaks to -12 dBFS, and a 1 kHz sine reads 3 dB under its peak.
    EXPECT_NEAR(check.at(20, 0).preampDb, 18.0, 0.3);
    EXPECT_NEAR(check.at(20, 0).gainDb(), 10.0, 0.3);
    EXPECT_NEAR(check.at(20, 1).gainDb(), -10.0, 0.3);

    show.setSoundCheck(false);
    const Played played = play(show, {{sine(10, -24), sine(10, -10), silence(10)}});
    EXPECT_EQ(played.at(10, 0).preampDb, played.at(0.2, 0).preampDb);
    EXPECT_NEAR(played.at(10, 0).gainDb(), 4.0, 0.4);
    EXPECT_TRUE(played.at(10, 1).locked);
    EXPECT_FALSE(played.at(10, 2).locked) << "it was never heard";

    Show tomorrow(show.snapshot());
    EXPECT_NEAR(tomorrow.readings().channels[0].gainDb(), 10.0, 0.3);
    EXPECT_NEAR(tomorrow.readings().channels[0].preampDb, 18.0, 0.3);
    EXPECT_TRUE(tomorrow.readings().channels[0].locked);
}

TEST(Monitors, HaveTargetsOfTheirOwn) {
    const auto levelsOf = [](std::size_t soloist) {
        Session session = checkedTrio();
        session.monitors = {{.name = "vox", .outputs = {3, 4}},
                            {.name = "Wedge", .outputs = {5}, .masterDb = -2.0, .targetsLu = {{"Bass", -10.0}}}};
        Show show(session);
        Audio audio{std::vector(3, silence(1))};
        audio.channels[soloist] = withBand(noise(1, -30, 1)).channels[soloist];
        const Played played = play(show, audio);
        const auto above = [&](std::size_t side) {
            return rmsDb(played.buses.channels[side]) - rmsDb(played.buses.channels[0]);
        };
        return std::array{above(3), above(4)};
    };
    EXPECT_NEAR(levelsOf(0)[0], 6.0, 0.01) << "more me";
    EXPECT_NEAR(levelsOf(2)[0], 0.0, 0.01);
    EXPECT_NEAR(levelsOf(0)[1], -2.0, 0.01);
    EXPECT_NEAR(levelsOf(2)[1], -12.0, 0.01);
}

TEST(Thesis, FeedforwardFollowsItsEquations) {
    Session session = stageSession({"A", "B"});
    session.riding.preset = Preset::thesisFeedforward;
    session.tracks[0].targetLu = -10.0;
    Show show(session, Pace::offline);
    EXPECT_NEAR(show.readings().channels[0].faderDb, 20.0 * std::log10(0.5), 1e-9);
    const Played played = play(show, {{sine(40, -30), sine(40, -12)}});
    // The worked example after 5.13: targets of {-10, 0} become {-5, 5}.
    EXPECT_NEAR(played.at(40, 0).preampDb, 30.0, 0.05);
    EXPECT_NEAR(played.at(40, 0).faderDb, -5.0, 0.05);
    EXPECT_NEAR(played.at(40, 1).faderDb, 5.0, 0.05);
    EXPECT_NEAR(played.frames.back().buses[0].peakDbfs, -6.02, 0.3);
}

TEST(GainSharing, GivesDugansFigures) {
    const Audio room{{noise(2, -40, 1), noise(2, -40, 2), noise(2, -40, 3), noise(2, -40, 4)}};
    Session session = checkedSession({"Host", "Guest 1", "Guest 2", "Guest 3"}, room);
    session.mode = MixMode::speech;
    Show show(session);
    EXPECT_NEAR(play(show, room).at(2, 0).shareDb, -6.02, 0.3);
    show.setWeight(0, 4.77); // Three times the power: half of the total.
    EXPECT_NEAR(play(show, room).at(2, 0).shareDb, -3.01, 0.3);
    show.setState(0, ChannelState::muted);
    show.setState(1, ChannelState::manual);
    const Played played = play(show, room);
    EXPECT_NEAR(played.at(2, 1).shareDb, 0.0, 0.01);
    EXPECT_NEAR(played.at(2, 2).shareDb, -3.01, 0.3);
}

} // namespace
} // namespace poise::test
