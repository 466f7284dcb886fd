#include "tests/helpers/stage.h"
#include "tests/simulator/performance.h"

#include <gmock/gmock.h>

namespace poise::test {
namespace {

using testing::HasSubstr;

/// Both are checked at -30 dBFS.
Session checkedDuo(const std::string& first = "Vox") {
    return checkedSession({first, "Guitar"}, {{phrasing(10, -30, 1), phrasing(10, -30, 2)}});
}

unsigned howlsIn(const Performance& show, std::size_t channel) {
    return show.frames.back().channels[channel].howls;
}

/// Partials at these levels over a fundamental, whose level in dBFS follows `envelopeDb`.
Samples note(double seconds, double hz, const std::map<double, double>& partialsDb,
             const std::function<double(double)>& envelopeDb, double vibrato = 0.0) {
    Samples samples(samplesIn(seconds));
    double phase = 0.0;
    for (std::size_t i = 0; i < samples.size(); ++i) {
        const double time = static_cast<double>(i) / stageRateHz;
        phase +=
            2.0 * std::numbers::pi * hz * (1.0 + vibrato * std::sin(2.0 * std::numbers::pi * 5.0 * time)) / stageRateHz;
        double sum = std::sin(phase);
        for (const auto& partial : partialsDb) sum += dbToAmplitude(partial.second) * std::sin(partial.first * phase);
        samples[i] = static_cast<float>(sum * dbToAmplitude(envelopeDb(time)));
    }
    return samples;
}

TEST(FeedbackGuard, StopsAHowlAndKeepsTheChannelUnderACeiling) {
    for (const double excessDb : {1.0, 4.0, 10.0}) {
        const Performance show =
            perform(checkedDuo(), {{phrasing(30, -30, 1), phrasing(30, -30, 2)}}, 0.0, Loop{0, 2000.0, -excessDb});
        ASSERT_FALSE(show.news.empty()) << excessDb;
        EXPECT_THAT(show.news.front(), HasSubstr("feedback on \"Vox\""));
        EXPECT_NEAR(show.at(30, 0).howlHz, 2000.0, 110.0); // Its modes are 50 Hz apart.
        EXPECT_GT(show.at(1.0, 0).howls, 0U) << excessDb;
        EXPECT_LT(show.rideSpanDb(std::array{0UL}, 10, 30).highest, -excessDb) << excessDb;
        EXPECT_GT(show.rideDb(30, 0), -excessDb - 10.0) << "and the singer is still heard";
        EXPECT_EQ(show.at(30, 0).feedbackDb, 0.0);
        EXPECT_EQ(howlsIn(show, 1), 0U);
    }
}

TEST(FeedbackGuard, BlamesOnlyTheMicrophoneThatSendsMostOfARecordedHowl) {
    for (const double hz : {160.0, 3000.0, 4000.0, 8000.0}) {
        const Samples howl =
            joined({silence(2), note(3, hz, {}, [](double t) { return std::min(-60.0 + 30.0 * t, -15.0); })});
        const Performance show =
            perform(checkedDuo(),
                    {{summed({phrasing(5, -30, 1), howl}), summed({phrasing(5, -30, 2), gained(howl, -5.0)})}}, 0.0);
        // It is as loud as the singer at 3.1 s.
        EXPECT_EQ(show.at(4.1, 0).howls, 1U) << hz;
        EXPECT_NEAR(show.at(4.1, 0).howlHz, hz, 10.0);
        EXPECT_LT(show.at(4.1, 0).appliedDb(), show.checked.channels[0].gainDb() - 9.0) << hz;
        EXPECT_EQ(howlsIn(show, 1), 0U) << hz;
    }
}

TEST(FeedbackGuard, FindsAHowlInASingersMicrophoneThatIsAtItsLimitAtOnce) {
    const auto atOnce = [](double) { return -14.0; };
    const auto quickly = [](double t) { return std::min(-50.0 + 150.0 * t, -14.0); };
    // An amplifier that clips adds odd harmonics.
    for (const Samples& howl : {note(2, 2500, {}, atOnce), note(2, 1200, {{3, -12}, {5, -20}}, quickly)}) {
        const Audio audio{{summed({phrasing(5, -30, 1), joined({silence(3), howl})}), phrasing(5, -30, 2)}};
        EXPECT_EQ(perform(checkedDuo(), audio, 0.0).at(4.0, 0).howls, 1U);
    }
}

TEST(FeedbackGuard, LeavesASingersHeldNoteAndATestToneAlone) {
    const Samples held =
        note(3, 660, {{2, -22}, {3, -30}}, [](double t) { return std::min(-50.0 + 150.0 * t, -14.0); });
    for (const Samples& voice : {joined({phrasing(3, -30, 1), held}), joined({sine(3, -30), sine(3, -20)})})
        EXPECT_EQ(howlsIn(perform(checkedDuo(), {{voice, phrasing(6, -30, 2)}}, 0.0), 0), 0U);
}

TEST(FeedbackGuard, LeavesHeldNotesOrgansAndFlutesAlone) {
    const auto attack = [](double seconds, double db) {
        return [=](double t) { return db + 20.0 * std::log10(std::min(1.0, t / seconds) + 1e-6); };
    };
    const auto swell = [](double t) { return std::min(-45.0 + 15.0 * t, -20.0); };
    const std::map<double, double> flute{{2, -18}, {3, -26}};
    const std::map<double, double> pureFlute{{2, -28}, {3, -32}};
    const std::map<double, double> stoppedPipe{{3, -20}};
    const std::map<double, double> drawbars{{0.5, -3}, {1.5, -3}, {2, -6}, {4, -12}};
    for (const double hz : {220.0, 523.3, 1046.5, 2093.0}) {
        const std::map<std::string, Samples> notes{
            {"a pure tone, 6 dB up", note(4, hz, {}, attack(0.02, -21))},
            {"a pure tone that fades in", note(4, hz, {}, attack(1.0, -24))},
            {"a flute, 12 dB up", note(4, hz, flute, attack(0.08, -15))},
            {"a flute with faint harmonics", note(4, hz, pureFlute, attack(0.2, -14))},
            {"a flute that swells", note(4, hz, flute, swell)},
            {"a flute with vibrato", note(4, hz, flute, swell, 0.01)},
            {"a stopped pipe", note(4, hz, stoppedPipe, attack(0.15, -17))},
            {"an organ's swell pedal", note(4, hz, drawbars, swell)}};
        for (const auto& [what, samples] : notes) {
            const Samples played = summed({joined({silence(1), samples, silence(1)}), noise(6, -70, 3)});
            const Performance show = perform(checkedDuo("Flute"), {{played, phrasing(6, -30, 2)}}, 0.0);
            EXPECT_TRUE(
                std::ranges::all_of(show.frames, [](const Readings& now) { return now.channels[0].feedbackDb == 0.0; }))
                << what << " at " << hz;
        }
    }
}

TEST(FeedbackGuard, ActsOnManualFadersAndWedgesUntilTheEngineerOverrulesIt) {
    Session session = checkedDuo();
    session.monitors = {{.name = "Wedge", .outputs = {3}, .preFader = true}};
    const Samples howl = note(2, 900, {}, [](double t) { return -60.0 + 25.0 * t; });
    const Audio quiet{{sine(5, -30), silence(5)}};
    Show show(session);
    show.setFader(0, 10.0);
    const double wedgeDb = rmsDb(between(play(show, quiet).buses.channels[2], 4, 5));
    play(show, {{howl, silence(2)}});
    const Played after = play(show, quiet);
    // It grew by 0.5 dB in 20 ms, and gets 3 dB more than that.
    EXPECT_NEAR(after.at(5, 0).appliedDb(), 10.0 - 3.5, 0.1);
    EXPECT_NEAR(show.faderDb(0), 10.0 - 3.5, 0.1);
    EXPECT_NEAR(rmsDb(between(after.buses.channels[2], 4, 5)), wedgeDb - 3.5, 0.1);

    show.setFader(0, 9.0);
    EXPECT_NEAR(play(show, quiet).at(5, 0).appliedDb(), 9.0, 0.01);
}

TEST(FeedbackGuard, IsOffForAStreamASynthAndTheThesis) {
    const Audio howling{{note(2, 900, {}, [](double t) { return -60.0 + 25.0 * t; }), silence(2)}};
    EXPECT_EQ(howlsIn(perform(checkedDuo(), howling, 0.0), 0), 1U);
    std::vector sessions{checkedDuo("Synth"), checkedDuo(), checkedDuo()};
    sessions[1].riding.stream = true;
    sessions[2].riding.preset = Preset::thesis;
    for (const Session& session : sessions) EXPECT_EQ(howlsIn(perform(session, howling, 0.0), 0), 0U);
}

} // namespace
} // namespace poise::test
