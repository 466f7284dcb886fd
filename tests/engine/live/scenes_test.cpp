// Scenes, groups, links, filters, and talkers beside a band.

#include "engine/job/job.h"
#include "engine/session/scenes.h"
#include "engine/session/session_file.h"
#include "tests/helpers/allocation_counter.h"
#include "tests/helpers/files.h"
#include "tests/helpers/stage.h"

#include <gmock/gmock.h>

namespace poise::test {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;

class WholeShow : public testing::Test {
protected:
    enum Input : std::size_t { vox, bassDi, bassMic, pastor, lectern };

    /// The band plays steady tones, so that its gains can be read from the output, and the talkers are silent.
    static Audio song(double seconds, double bassMicDb = 0.0) {
        return {{sine(seconds, -20, 1000), sine(seconds, -20, 200), sine(seconds, -26 + bassMicDb, 310),
                 noise(seconds, -70, 1), noise(seconds, -70, 2)}};
    }

    static Session session() {
        Audio heard = song(2);
        heard.channels[pastor] = heard.channels[lectern] = phrasing(2, -26, 3);
        Session made = checkedSession({"Vox", "Bass DI", "Bass Mic", "Pastor", "Lectern"}, heard);
        made.mixTemplate = loadTemplate("band");
        made.riding.stream = true; // A steady tone in a singer's microphone would be taken for a howl.
        return made;
    }

    /// Of a channel's output, in the last tenth of a second.
    static double endDb(const Played& played, std::size_t channel) {
        const Samples& out = played.channels.channels[channel];
        return rmsDb({out.end() - 4800, out.end()});
    }

    /// The most that a tone's level changes between one 10 ms and the next, while it is within 30 dB of `fromDb`.
    static double largestStepDb(const Samples& samples, double fromDb) {
        double largestDb = 0.0;
        for (auto at = samples.begin(); at + 480 <= samples.end(); at += 480) {
            const double db = rmsDb({at, at + 480});
            if (db > -55.0) largestDb = std::max(largestDb, std::abs(db - fromDb));
            fromDb = db;
        }
        return largestDb;
    }

    ChannelState stateOf(std::size_t channel) const { return show.session().tracks[channel].channel.state; }

    Show show{session(), Pace::offline};
};

TEST_F(WholeShow, TalkersTakeNoShareOfTheBandsTemplateAndEachHasTheWholeOfTheirs) {
    Session bandAlone = session();
    bandAlone.tracks.resize(3);
    const Show band(bandAlone);
    for (const std::size_t i : {vox, bassDi, bassMic}) EXPECT_EQ(show.targetLu(0, i), band.targetLu(0, i));
    for (const std::size_t i : {pastor, lectern}) EXPECT_NEAR(show.targetLu(0, i), -3.6, 1e-9); // As in band.json.
}

TEST_F(WholeShow, AnIdleTalkerIsDownInASongAndOpensWithTheFirstWord) {
    Audio stage = song(8);
    stage.channels[pastor] = summed({stage.channels[pastor], joined({silence(4), noise(0.3, -26, 4), silence(3.7)})});
    const Played played = play(show, stage);
    EXPECT_NEAR(played.at(3.9, pastor).shareDb, -23.0, 0.5); // The gate's 20 dB, and one of two even shares.
    EXPECT_GT(played.at(4.05, pastor).shareDb, -1.0);
    EXPECT_LT(played.at(4.2, lectern).shareDb, -40.0);
    EXPECT_LT(played.at(8.0, pastor).shareDb, -20.0);
    EXPECT_EQ(played.at(4.2, vox).shareDb, 0.0);
}

TEST_F(WholeShow, AFreezeLeavesAnIdleTalkerDownButBypassAndManualOpenThem) {
    show.setFrozen(true);
    EXPECT_LT(play(show, song(3)).at(3, pastor).shareDb, -20.0);
    show.setFrozen(false);
    show.setState(pastor, ChannelState::manual);
    EXPECT_NEAR(play(show, song(4)).at(4, pastor).shareDb, 0.0, 0.1);
    show.setBypassed(true);
    EXPECT_NEAR(play(show, song(4)).at(4, lectern).shareDb, -3.01, 0.1);
}

TEST_F(WholeShow, AGroupsFaderMovesItsChannelsAndTheRiderDoesNotUndoIt) {
    const Played before = play(show, song(3));
    show.setGroupFader(Group::bass, -5.0);
    const Played after = play(show, song(10));
    for (const std::size_t i : {bassDi, bassMic}) EXPECT_NEAR(endDb(after, i) - endDb(before, i), -5.0, 0.05);
    EXPECT_NEAR(endDb(after, vox), endDb(before, vox), 0.05);
}

TEST_F(WholeShow, AGroupOpensOnlyWhatItMutedAndEachGoesBackToItsState) {
    show.setFader(bassDi, -7.0);
    show.setMuted(bassMic, true);
    show.setGroupMuted(Group::bass, true);
    EXPECT_LT(endDb(play(show, song(1)), bassDi), -140.0);
    show.setGroupMuted(Group::bass, false);
    EXPECT_EQ(stateOf(bassDi), ChannelState::manual);
    EXPECT_NEAR(endDb(play(show, song(1)), bassDi), -23.01 - 7.0, 0.05);
    EXPECT_EQ(stateOf(bassMic), ChannelState::muted);
}

TEST_F(WholeShow, TheReadyScenesMuteTheBandAndKeepWhatTheEngineerHasSet) {
    EXPECT_THAT(sceneNamesOf(show.session()), ElementsAre("song", "talk"));
    show.setTarget(0, vox, -1.0);
    show.setMuted(bassMic, true);
    show.recallScene("Talk");
    EXPECT_EQ(stateOf(vox), ChannelState::muted);
    EXPECT_EQ(stateOf(pastor), ChannelState::automatic);
    show.storeScene("talk");
    show.recallScene("song");
    EXPECT_EQ(stateOf(vox), ChannelState::automatic);
    EXPECT_EQ(stateOf(bassMic), ChannelState::muted);
    EXPECT_EQ(show.targetLu(0, vox), -1.0);
    EXPECT_THAT(sceneNamesOf(stageSession({"Vox", "Bass"})), testing::IsEmpty());
}

TEST_F(WholeShow, TalkOpensATalkerWhomTheSongMutes) {
    show.setMuted(pastor, true);
    show.storeScene("song");
    show.recallScene("talk");
    EXPECT_EQ(stateOf(pastor), ChannelState::automatic);
    show.recallScene("song");
    EXPECT_EQ(stateOf(pastor), ChannelState::muted);
}

TEST_F(WholeShow, SaysOnceThatAMutedTalkerSpeaksToNobody) {
    const auto newsOf = [this](Audio stage) {
        stage.channels[pastor] = phrasing(10, -26, 6);
        std::vector<std::string> news;
        for (int tenth = 0; tenth < 100; ++tenth) {
            play(show, between(stage, tenth / 10.0, (tenth + 1) / 10.0));
            std::ranges::move(show.takeNews(), std::back_inserter(news));
        }
        return news;
    };
    show.setMuted(pastor, true);
    EXPECT_THAT(newsOf(song(10)), testing::IsEmpty()) << "they may sing along";
    EXPECT_THAT(newsOf({std::vector(5, silence(10))}), ElementsAre("\"Pastor\" is speaking, but is muted"));
}

TEST_F(WholeShow, SaysThatASoundCheckKeepsAHeldGain) {
    show.setFader(vox, -3.0);
    show.setState(vox, ChannelState::automatic);
    show.setSoundCheck(bassDi, true);
    EXPECT_THAT(show.takeNews(), testing::IsEmpty());
    show.setSoundCheck(vox, true);
    EXPECT_THAT(show.takeNews(), ElementsAre(HasSubstr("keeps the gain at which you have held \"Vox\"")));
}

TEST_F(WholeShow, ASceneBringsBackItsTargetsMutesAndLimitsWithoutAJump) {
    const Played first = play(show, song(3));
    show.storeScene("one");
    show.setTarget(0, vox, show.targetLu(0, vox) - 9.0);
    show.setMostBoost(vox, 1.0);
    show.setMuted(bassMic, true);
    show.setGroupFader(Group::bass, -8.0);
    show.storeScene("two");
    const Played second = play(show, song(8));

    show.recallScene("one");
    const Played back = play(show, song(8));
    EXPECT_EQ(show.controls().rideLimitsDb(vox).highest, 12.0);
    for (const std::size_t i : {vox, bassDi, bassMic}) EXPECT_NEAR(endDb(back, i), endDb(first, i), 0.1) << i;
    for (const std::size_t i : {vox, bassDi})
        EXPECT_LT(largestStepDb(back.channels.channels[i], endDb(second, i)), 0.5) << i;
    // A muted channel fades in: after 50 ms it has under a fifth of its amplitude.
    EXPECT_LT(rmsDb(between(back.channels.channels[bassMic], 0.0, 0.05)), endDb(first, bassMic) - 14.0);

    show.recallScene("two");
    const Played again = play(show, song(8));
    EXPECT_EQ(show.controls().rideLimitsDb(vox).highest, 1.0);
    EXPECT_NEAR(endDb(again, vox), endDb(first, vox) - 9.0, 0.1);
    EXPECT_LT(endDb(again, bassMic), -140.0);
    EXPECT_GT(rmsDb(between(again.channels.channels[bassMic], 0.04, 0.05)), endDb(first, bassMic) - 4.0);
}

TEST_F(WholeShow, AMuteByHandIsAtOnceEvenInAFade) {
    const double beforeDb = endDb(play(show, song(2)), vox);
    show.recallScene("talk");
    show.setMuted(vox, true);
    EXPECT_LT(endDb(play(show, song(0.2)), vox), beforeDb - 60.0);
}

TEST_F(WholeShow, AMonitorWithItsOwnTargetStandsStillWhileTheMainTargetMoves) {
    Session withMonitor = session();
    withMonitor.monitors = {{.name = "Drummer", .outputs = {3}, .targetsLu = {{"Vox", -3.0}}}};
    Show monitored(withMonitor, Pace::offline);
    Audio voice = song(5);
    voice.channels[bassDi] = voice.channels[bassMic] = silence(5);
    const double beforeDb = rmsDb(between(play(monitored, voice).buses.channels[2], 4.9, 5.0));
    monitored.setTarget(0, vox, -14.0);
    const Samples monitor = play(monitored, voice).buses.channels[2];
    for (int tenth = 0; tenth < 50; ++tenth)
        EXPECT_NEAR(rmsDb(between(monitor, tenth / 10.0, (tenth + 1) / 10.0)), beforeDb, 0.5) << tenth;
}

TEST_F(WholeShow, ScenesRefuseWhatTheyCannotDo) {
    EXPECT_THAT(errorOf([&] { show.recallScene("encore"); }), HasSubstr(R"(no scene "encore"; the show has "song")"));
    EXPECT_THAT(errorOf([&] { show.deleteScene("song"); }), HasSubstr("always has"));
    for (const std::string& name : {std::string(" "), std::string("a\nb"), std::string("\xff"), std::string(61, 'x')})
        EXPECT_THAT(errorOf([&] { show.storeScene(name); }), HasSubstr("a scene needs a name"));
    show.setFader(vox, -3.0);
    show.storeScene("Größe");
    EXPECT_THAT(show.takeNews(), ElementsAre(HasSubstr("does not hold the level of \"Vox\"")));
    show.deleteScene("Größe");
    EXPECT_EQ(show.session().scene, "");
}

TEST_F(WholeShow, LinkedInputsKeepTheirBlend) {
    const auto blendAfter = [](Show& some) {
        const Played before = play(some, song(3));
        const Played after = play(some, song(8, 6.0));
        return std::pair{after.at(8, bassDi).gainDb() - before.at(3, bassDi).gainDb(),
                         after.at(8, bassMic).gainDb() - before.at(3, bassMic).gainDb()};
    };
    Show apart(session(), Pace::offline);
    const auto alone = blendAfter(apart);
    EXPECT_GT(alone.first - alone.second, 4.0);
    show.setLink(bassMic, bassDi);
    const auto linked = blendAfter(show);
    EXPECT_LT(linked.second, -4.0);
    EXPECT_NEAR(linked.first, linked.second, 0.05);
}

TEST_F(WholeShow, AChangeToALinkedInputIsMadeToBoth) {
    show.setLink(bassMic, bassDi);
    const double apartLu = show.targetLu(0, bassMic) - show.targetLu(0, bassDi);
    const double apartDb = show.faderDb(bassMic) - show.faderDb(bassDi);
    show.setTarget(0, bassDi, -15.0);
    EXPECT_NEAR(show.targetLu(0, bassMic), -15.0 + apartLu, 1e-9);
    show.setFader(bassDi, -9.0);
    EXPECT_NEAR(show.faderDb(bassMic), -9.0 + apartDb, 1e-9);
    show.setMuted(bassMic, true);
    EXPECT_EQ(stateOf(bassDi), ChannelState::muted);
    show.setLink(bassMic, std::nullopt);
    show.setMuted(bassMic, false);
    EXPECT_EQ(stateOf(bassDi), ChannelState::muted);
    EXPECT_EQ(show.session().tracks[bassDi].channel.link, 0U);
}

TEST_F(WholeShow, AHighPassAndAPolarityComeInWithoutAClick) {
    show.setFader(bassDi, 0.0);
    play(show, song(1));
    show.setHighPass(bassDi, 400.0);
    const Played filtered = play(show, song(1));
    // A fourth-order Butterworth filter is 10 log10(1 + 2^8) dB down an octave under its cutoff.
    EXPECT_NEAR(endDb(filtered, bassDi), -23.01 - 24.10, 0.05);
    show.setHighPass(bassDi, 0.0);
    show.setInverted(bassDi, true);
    const Played inverted = play(show, song(1));
    EXPECT_LT(rmsDb(between(summed({inverted.channels.channels[bassDi], song(1).channels[bassDi]}), 0.5, 1.0)), -120.0);

    // The tone itself moves by at most 0.1 × 2π × 200 / 48000 from one sample to the next.
    const Samples both = joined({filtered.channels.channels[bassDi], inverted.channels.channels[bassDi]});
    EXPECT_LT(largestDifference({both.begin() + 1, both.end()}, {both.begin(), both.end() - 1}), 1.2 * 0.00262);
}

TEST_F(WholeShow, TheOutputDoesNotDependOnTheBlockSize) {
    Audio stage = song(2);
    stage.channels[pastor] = phrasing(2, -26, 5);
    const auto playIn = [&stage](std::size_t blockFrames) {
        Show each(session(), Pace::offline);
        each.setHighPass(vox, 90.0);
        each.setInverted(bassMic, true);
        each.recallScene("talk");
        return play(each, stage, blockFrames).buses.channels[0];
    };
    for (const std::size_t blockFrames : {1U, 61U, 4096U})
        EXPECT_EQ(largestDifference(playIn(480), playIn(blockFrames)), 0.0);
}

TEST_F(WholeShow, TheCallbackNeitherAllocatesNorLocksWhileAllOfThatChanges) {
    Audio stage = song(2);
    stage.channels[pastor] = phrasing(2, -26, 5);
    AudioBuffer out(2, 128);
    std::size_t blocks = 0;
    std::size_t offences = 0;
    show.setLink(bassMic, bassDi);
    stage.inBlocks(128, [&](const AudioBlock& block) {
        if (++blocks % 50 == 0) {
            show.recallScene(blocks % 100 == 0 ? "song" : "talk");
            show.setHighPass(vox, static_cast<double>(blocks));
            show.setInverted(bassMic, blocks % 100 == 0);
            show.setGroupFader(Group::bass, -static_cast<double>(blocks) / 100.0);
        }
        const std::size_t before = allocationsSoFar() + locksSoFar();
        show.core().process(block, {out.channels()});
        offences += allocationsSoFar() + locksSoFar() - before;
    });
    EXPECT_EQ(offences, 0U);
    EXPECT_EQ(show.readings().frames, 200U);
}

TEST_F(WholeShow, ItsSessionHoldsAllOfIt) {
    show.setLink(bassMic, bassDi);
    show.setHighPass(vox, std::nullopt);
    show.setInverted(bassMic, true);
    show.setFader(vox, -2.0);
    show.setGroupFader(Group::speech, 2.5);
    show.setMostCut(pastor, 4.0);
    show.storeScene("Psalm 23");
    show.recallScene("talk");
    const Scratch folder;
    OutputGuard guard(Overwrite::whatIsSafe);
    guard.add(folder / "a.poise", OutputKind::session);
    guard.commit(saveSession(show.snapshot(), folder / "a.poise"));

    Job job(1);
    Show next(loadSession(folder / "a.poise", MissingFiles::areErrors, job), Pace::offline);
    EXPECT_EQ(next.session().scene, "talk");
    EXPECT_EQ(next.controls().channels[vox].highPassHz, 80.0); // As in high_pass.json.
    EXPECT_TRUE(next.controls().channels[bassMic].inverted);
    next.recallScene("song");
    EXPECT_EQ(next.controls().channels[vox].state, ChannelState::manual);
    EXPECT_NEAR(next.faderDb(vox), -2.0, 0.01);
    next.setMostCut(pastor, 9.0);
    next.setGroupFader(Group::speech, 0.0);
    next.recallScene("psalm 23");
    EXPECT_EQ(next.controls().rideLimitsDb(pastor).lowest, -4.0);
    EXPECT_EQ(next.controls().channels[lectern].groupDb, 2.5);
    next.setMuted(bassDi, true);
    EXPECT_EQ(next.controls().channels[bassMic].state, ChannelState::muted);
}

TEST_F(WholeShow, AnotherGoesOnFromItsProgressWithTheSameGains) {
    play(show, song(3));
    const Played before = play(show, song(8, 6.0));
    ASSERT_LT(before.at(8, bassMic).gainDb(), *before.at(8, bassMic).restDb - 4.0);
    Show next(show.snapshot(), show.progress());
    const Played after = play(next, song(5, 6.0));
    for (const double seconds : {0.01, 1.0, 5.0})
        for (const std::size_t i : {vox, bassDi, bassMic, pastor})
            EXPECT_NEAR(after.at(seconds, i).gainDb(), before.at(8, i).gainDb(), 0.1) << i << " at " << seconds;
}

TEST_F(WholeShow, AnotherGoesOnWithTheMasterAsFarDownAsItWas) {
    show.setMaster(0, 30.0);
    const double beforeDb = play(show, song(2)).frames.back().buses[0].masterDb;
    ASSERT_LT(beforeDb, 25.0);
    Show next(show.snapshot(), show.progress());
    EXPECT_NEAR(play(next, song(0.01)).frames.back().buses[0].masterDb, beforeDb, 0.1);
}

} // namespace
} // namespace poise::test
