#include "tests/helpers/allocation_counter.h"
#include "tests/helpers/files.h"
#include "tests/helpers/stage.h"

#include <gtest/gtest.h>

#include <numeric>

namespace poise::test {
namespace {

/// A band of four and a speaker, who were all checked at one level, and a stream on outputs 3 and 4.
class StreamShow : public testing::Test {
protected:
    static constexpr std::size_t guitar = 2, speaker = 4;
    static constexpr double checkedDbfs = -25.0, noiseDbfs = -70.0, streamLufs = -16.0, toleranceLu = 2.0;

    static Samples hiss(double seconds, unsigned seed) { return noise(seconds, noiseDbfs, 100 + seed); }

    static Audio pause(double seconds) {
        Audio audio;
        for (unsigned i = 0; i <= speaker; ++i) audio.channels.push_back(hiss(seconds, i));
        return audio;
    }

    static Audio alone(std::size_t channel, double seconds, double db = 0.0) {
        Audio audio = pause(seconds);
        audio.channels[channel] = phrasing(seconds, checkedDbfs + db, static_cast<unsigned>(channel) + 1);
        return audio;
    }

    static Audio talk(double seconds, double db = 0.0) { return alone(speaker, seconds, db); }

    static Audio song(double seconds, double db = 0.0) {
        Audio audio{std::vector(speaker + 1, hiss(seconds, 0))};
        for (unsigned i = 0; i < speaker; ++i) audio.channels[i] = phrasing(seconds, checkedDbfs + db, i + 1);
        return audio;
    }

    static Session session(const std::vector<std::string>& names = {"Snare", "Bass", "Gtr", "Vox", "Pastor"}) {
        Audio check = song(10.0);
        check.channels[speaker] = talk(10.0).channels[speaker];
        Session made = checkedSession(names, check);
        made.mixTemplate = loadTemplate("band");
        made.streamMix.outputs = {3, 4};
        return made;
    }

    static Audio streamOf(const Played& played) {
        return {{played.buses.channels.begin() + 2, played.buses.channels.end()}};
    }

    static Audio roomOf(const Played& played) { return {{played.buses.channels[0], played.buses.channels[1]}}; }

    /// Of the stream over the room's mix.
    static double gainDb(const Played& played, double from, double to) {
        return rmsDb(between(played.buses.channels[2], from, to)) - rmsDb(between(played.buses.channels[0], from, to));
    }

    /// Plays an item after a pause, and checks it by libebur128.
    static void expectHeld(Show& show, const Audio& item, double lufs = streamLufs) {
        play(show, pause(3.0));
        const Audio stream = streamOf(play(show, item));
        EXPECT_NEAR(outsideLufs(stream), lufs, toleranceLu);
        EXPECT_LE(outsideTruePeakDb(stream), -1.0);
    }
};

TEST_F(StreamShow, HoldsEachSongAndEachTalk) {
    Show show(session());
    for (const auto& [isSong, seconds, db] : std::vector<std::tuple<bool, double, double>>{{true, 10, 0},
                                                                                           {false, 3, 0},
                                                                                           {true, 20, 6},
                                                                                           {true, 20, -7},
                                                                                           {false, 10, -7},
                                                                                           {true, 10, 0},
                                                                                           {false, 10, 8},
                                                                                           {false, 10, 0}}) {
        SCOPED_TRACE(testing::Message() << (isSong ? "song at " : "talk at ") << db);
        expectHeld(show, isSong ? song(seconds, db) : talk(seconds, db));
    }
}

TEST_F(StreamShow, HoldsOneOutputAndANewLoudness) {
    Session mono = session();
    mono.streamMix.outputs = {3};
    Show show(mono);
    expectHeld(show, talk(5));
    expectHeld(show, song(5));
    for (const double lufs : {-30.0, -12.0}) {
        show.setStreamLoudness(lufs);
        expectHeld(show, song(5), lufs);
        expectHeld(show, talk(10), lufs);
    }
}

TEST_F(StreamShow, NeedsNoSoundCheck) {
    Session unchecked = session();
    for (Track& track : unchecked.tracks) track.channel.levelLufs.reset();
    Show show(unchecked);
    expectHeld(show, song(30));
    expectHeld(show, talk(20));
}

TEST_F(StreamShow, HoldsEachTalkerOfAPanel) {
    Session panel = session({"Anna", "Ben", "Carl", "Dora", "Host"});
    panel.mode = MixMode::speech;
    panel.mixTemplate = loadTemplate("speech");
    Show show(panel);
    for (const auto& [channel, db] : {std::pair(0U, 0.0), {1U, -7.0}, {2U, 7.0}, {1U, -7.0}}) {
        SCOPED_TRACE(channel);
        EXPECT_NEAR(outsideLufs(streamOf(play(show, alone(channel, 10, db)))), streamLufs, toleranceLu);
    }
}

TEST_F(StreamShow, KeepsVersesSofterThanChorusesAndLetsASongFadeOut) {
    Show show(session());
    const Audio chorus = song(15);
    const Audio verse = song(15, -6);
    Audio fade = song(10);
    for (Samples& channel : fade.channels)
        for (std::size_t i = 0; i < channel.size(); ++i) // By 3 dB a second.
            channel[i] *= static_cast<float>(dbToAmplitude(-3.0 * static_cast<double>(i) / 48000.0));
    for (const Audio* part : {&chorus, &verse}) play(show, *part);

    std::vector<double> gainsDb;
    for (const Audio* part : {&chorus, &verse, &chorus}) {
        const Played played = play(show, *part);
        for (int second = 0; second < 10; ++second) gainsDb.push_back(gainDb(played, second, second + 1));
    }
    EXPECT_LT(std::ranges::max(gainsDb) - std::ranges::min(gainsDb), 1.0);
    const Played faded = play(show, fade);
    for (int second = 0; second < 10; ++second) EXPECT_LT(gainDb(faded, second, second + 1), gainsDb.back() + 0.2);
}

TEST_F(StreamShow, RaisesNeitherAPauseNorALonePlayer) {
    Show show(session());
    const double songDb = gainDb(play(show, song(15)), 10, 15);
    for (const Audio& rest : {pause(15), alone(guitar, 25, -4)}) {
        const Played played = play(show, rest);
        for (int second = 1; second < 15; ++second) EXPECT_LT(gainDb(played, second, second + 1), songDb + 0.2);
    }
    EXPECT_LT(outsideLufs(streamOf(play(show, song(1)))), streamLufs + toleranceLu);
}

TEST_F(StreamShow, RaisesAPieceForOneInstrument) {
    Show show(session());
    EXPECT_LT(outsideLufs(streamOf(play(show, alone(guitar, 20)))), streamLufs - toleranceLu);
    play(show, alone(guitar, 25));
    EXPECT_NEAR(outsideLufs(streamOf(play(show, alone(guitar, 10)))), streamLufs, toleranceLu);
    EXPECT_LT(outsideLufs(streamOf(play(show, song(2)))), streamLufs + toleranceLu);
}

TEST_F(StreamShow, DoesNotOvershootWhenASceneBringsTheFadersBack) {
    Show show(session());
    play(show, song(10));
    show.storeScene("full");
    for (const Group group : {Group::drums, Group::bass, Group::guitar, Group::leadVocal})
        show.setGroupFader(group, -12.0);
    play(show, song(55));
    ASSERT_NEAR(outsideLufs(streamOf(play(show, song(5)))), streamLufs, toleranceLu);
    show.recallScene("full");
    EXPECT_NEAR(outsideLufs(streamOf(play(show, song(3)))), streamLufs, toleranceLu);
}

TEST_F(StreamShow, SaysOnceThatItCannotReachItsLoudness) {
    Show show(session());
    play(show, song(10));
    EXPECT_TRUE(show.takeNews().empty());
    for (const Group group : {Group::drums, Group::bass, Group::guitar, Group::leadVocal})
        show.setGroupFader(group, -22.0);
    play(show, song(45));
    const auto news = show.takeNews();
    ASSERT_EQ(news.size(), 1U);
    EXPECT_TRUE(news[0].starts_with("the stream is")) << news[0];
    play(show, song(10));
    EXPECT_TRUE(show.takeNews().empty());
}

TEST_F(StreamShow, StartsNoSongWithTheBoostOfTheLast) {
    Show show(session());
    const Played ballad = play(show, song(15, -7));
    ASSERT_GT(gainDb(ballad, 14, 15), gainDb(ballad, 0, 1) + 4.0);
    play(show, pause(4));
    EXPECT_LT(outsideLufs(streamOf(play(show, song(1)))), streamLufs + toleranceLu);
}

TEST_F(StreamShow, FindsASoftSongThatFollowsWithNoPause) {
    Show show(session());
    play(show, song(20));
    play(show, song(45, -7));
    EXPECT_NEAR(outsideLufs(streamOf(play(show, song(5, -7)))), streamLufs, toleranceLu);
}

TEST_F(StreamShow, TurnsTheBandDownUnderATalker) {
    Show show(session());
    play(show, song(10));
    Audio both = song(12);
    both.channels[speaker] = talk(12).channels[speaker];
    const Played played = play(show, both);
    const Audio stream = between(streamOf(played), 2, 12);
    EXPECT_NEAR(outsideLufs(stream), streamLufs, toleranceLu);

    // The talker's part of the stream is its projection on the talker's microphone.
    const double late = static_cast<double>(show.core().streamLatencySamples()) / 48000.0;
    const Samples voice = between(played.channels.channels[speaker], 2 - late, 12 - late);
    const auto product = [](const Samples& a, const Samples& b) {
        return std::inner_product(a.begin(), a.end(), b.begin(), 0.0);
    };
    const Samples& left = stream.channels[0];
    const double talkerPower = std::pow(product(left, voice), 2.0) / product(voice, voice);
    EXPECT_GT(powerToDb(talkerPower / (product(left, left) - talkerPower)), 6.0);

    play(show, song(4));
    EXPECT_NEAR(outsideLufs(streamOf(play(show, song(3)))), streamLufs, toleranceLu);
}

TEST_F(StreamShow, LetsNoSoftMusicSwellWhileATalkerThinks) {
    Show show(session());
    const double songDb = gainDb(play(show, song(5)), 3, 5);
    Audio both = song(8, -7);
    both.channels[speaker] = talk(8).channels[speaker];
    play(show, both);
    EXPECT_LT(gainDb(play(show, song(6, -7)), 5, 6), songDb + 0.5);
}

TEST_F(StreamShow, KeepsAPanelsMusicAsFarUnderTheTalkAsInTheRoomUnlessItPlaysAlone) {
    Session panel = session({"Anna", "Ben", "Music", "Dora", "Host"});
    panel.mode = MixMode::speech;
    panel.mixTemplate = loadTemplate("speech");
    Show show(panel);
    const double talkDb = gainDb(play(show, talk(5)), 3, 5);
    EXPECT_LT(gainDb(play(show, pause(6)), 1, 6), talkDb + 0.2);
    expectHeld(show, alone(guitar, 5));
    Audio both = alone(guitar, 8);
    both.channels[speaker] = talk(8).channels[speaker];
    expectHeld(show, both);
    EXPECT_LT(gainDb(play(show, alone(guitar, 5)), 1, 5), talkDb + 1.0);
}

TEST_F(StreamShow, MakesUpForATrimButNotForAFadeByHand) {
    Show show(session());
    show.setGroupFader(Group::speech, -6.0);
    expectHeld(show, talk(10));
    show.setGroupFader(Group::speech, -40.0);
    EXPECT_LT(outsideLufs(between(streamOf(play(show, talk(15))), 10, 15)), streamLufs - 30.0);
    show.setGroupMuted(Group::speech, true);
    show.setGroupFader(Group::speech, 0.0);
    expectHeld(show, song(5));
    show.recallScene("talk");
    expectHeld(show, talk(8));
}

TEST_F(StreamShow, BringsBackNoTalkerWhoseFaderIsHeldDown) {
    Session down = session();
    down.tracks[speaker].gainDb = -60.0;
    down.tracks[speaker].channel.held = down.tracks[speaker].channel.gainIsSet = true;
    Show show(down);
    EXPECT_LT(outsideLufs(streamOf(play(show, talk(10)))), streamLufs - 30.0);
}

TEST_F(StreamShow, TellsForHowLongItFellShort) {
    Show show(session());
    play(show, talk(10, -6));
    EXPECT_EQ(show.readings().stream.secondsShort, 0.0);
    show.setGroupFader(Group::speech, -22.0);
    play(show, talk(20));
    EXPECT_GT(show.readings().stream.secondsShort, 5.0);
}

TEST_F(StreamShow, StandsStillWhileFrozen) {
    Show show(session());
    show.setFrozen(true);
    const Played played = play(show, song(10, -7));
    EXPECT_NEAR(gainDb(played, 9, 10), gainDb(played, 0, 1), 0.05);
}

TEST_F(StreamShow, GoesOnWithItsGainsAfterARestart) {
    Show first(session());
    const double beforeDb = gainDb(play(first, song(15, -7)), 13, 15);
    Show second(first.snapshot(), first.progress());
    play(second, pause(3));
    EXPECT_NEAR(gainDb(play(second, song(2, -7)), 0, 2), beforeDb, 0.5);
}

TEST_F(StreamShow, KeepsItsTruePeakUnderABlast) {
    Session hot = session();
    hot.streamMix.loudnessLufs = -12.0;
    hot.riding.ceilingDbfs = 0.0;
    Show show(hot);
    Audio blast = song(3, 25);
    blast.channels[guitar] = sine(3, 0, 12000, 48000, 45); // Its peaks lie between its samples.
    const double peakDbtp = outsideTruePeakDb(streamOf(play(show, blast)));
    EXPECT_LE(peakDbtp, -1.0);
    EXPECT_GT(peakDbtp, -2.0);
}

TEST_F(StreamShow, AndTheRoomLeaveEachOtherAlone) {
    const Audio input = summed({song(6, -5), talk(6)});
    Session plain = session();
    plain.streamMix.outputs.clear();
    Session soft = session();
    soft.mainMix.masterDb = -30.0;
    Show with(session());
    Show without(plain);
    Show softer(soft);
    const Played played = play(with, input);
    EXPECT_TRUE(roomOf(played).channels == play(without, input).buses.channels);
    EXPECT_TRUE(streamOf(played).channels == streamOf(play(softer, input)).channels);
}

TEST_F(StreamShow, DependsOnNoBlockSizeAndNeitherAllocatesNorLocks) {
    const Audio input = summed({song(5, 6), talk(5, 6)});
    Show reference(session());
    const Audio expected = streamOf(play(reference, input));
    for (const std::size_t frames : {1U, 63U, 4801U}) {
        Show show(session());
        AudioBuffer out(4, frames);
        Samples right;
        std::size_t allocationsAndLocks = 0;
        input.inBlocks(frames, [&](const AudioBlock& block) {
            const std::size_t before = allocationsSoFar() + locksSoFar();
            show.core().process(block, {out.channels()});
            allocationsAndLocks += allocationsSoFar() + locksSoFar() - before;
            right.insert(right.end(), out[3], out[3] + block.frames);
        });
        EXPECT_EQ(allocationsAndLocks, 0U);
        EXPECT_TRUE(right == expected.channels[1]) << frames;
    }
}

} // namespace
} // namespace poise::test
