#include "tests/engine/roles/name_checks.h"

namespace poise {
namespace {

TEST(BackingTracks, AreKeptAndDoNotTalk) {
    const Role& role = *findRole("backing_track");
    EXPECT_TRUE(role.isBackingTrack());
    EXPECT_EQ(role.group, Group::other);
    EXPECT_FALSE(role.leftOut);
    EXPECT_FALSE(role.isTalker());
}

TEST(BackingTracks, SomeNamesAlwaysMeanOne) {
    for (const auto* name : {"Instrumental", "Karaoke", "Tracks", "Backing Track", "accompaniment", "Off Vocal",
                             "Minus One", "Playback", "Instrumental with BVs", "Guitar Type Beat 140bpm (prod. X)"})
        expectSong({name, "Vox", "Bass"}, {"backing_track", "lead_vocal", "bass"});
}

TEST(BackingTracks, SomeNamesMeanOneOnlyBesideVoices) {
    for (const auto* name : {"Beat", "Backing", "Music", "Inst", "Track", "Piano Man (Instrumental)"})
        expectSong({name, "Vox", "Reverb", "Click"}, {"backing_track", "lead_vocal", "fx", "click"});
    expectSong({"Beat", "Backing", "Music", "Vox", "Bass"}, {"drums", "backing_vocal", "other", "lead_vocal", "bass"});
}

TEST(BackingTracks, BackingMayBeSingers) {
    expectSong({"Backing", "Instrumental", "Lead Vocal"}, {"backing_vocal", "backing_track", "lead_vocal"});
    expectSong({"Backing", "Beat", "Lead"}, {"backing_vocal", "backing_track", "lead_vocal"});
    expectSong({"Backing 1", "Backing 2", "Lead"}, {"backing_vocal", "backing_vocal", "lead_vocal"});
    expectSong({"Backing L", "Backing R", "Lead"}, {"backing_track", "backing_track", "lead_vocal"});
    expectSong({"Backing", "Guitar"}, {"backing_track", "guitar"});
}

TEST(BackingTracks, UnnamedTracksAreNone) {
    expectSong({"Track 1", "Inst 2", "Vox"}, {"other", "other", "lead_vocal"});
    expectSong({"Show Tracks_Ann", "Show Tracks_Bob"}, {"other", "other"});
    expectSong({"Ann track", "Bob track"}, {"other", "other"});
}

TEST(BackingTracks, SectionsOverOneAreSung) {
    expectSong({"Beat", "Verse 1", "Hook", "Hook dbl", "Adlibs"},
               {"backing_track", "lead_vocal", "lead_vocal", "vocal_double", "backing_vocal"});
}

TEST(BackingTracks, TheWordsThatASeparatorAddsAreNotEvidence) {
    const Names roles{"lead_vocal", "backing_track"};
    expectSong({"song_(Vocals)_NET-Voc_FT", "song_(Instrumental)_NET-Voc_FT"}, roles);
    expectSong({"song_(Vocals)_Best_Vocal_2", "song_(Instrumental)_Best_Vocal_2"}, roles);
    expectSong({"song_(Vocals)_Best_Vocal_2", "song_(No Vocals)_Best_Vocal_2"}, roles);
    expectSong({"My Vox", "song_(Instrumental)_NET-Voc_FT"}, roles);
    expectSong({"song_vocals_split_by_lalalai", "song_no_vocals_split_by_lalalai"}, roles);
    expectSong({"My Voice_Vox", "My Voice_Beat"}, roles);
}

TEST(Denials, WhatIsLeftIsTheRestOfTheBand) {
    expectRole("backing_track", {"no_vocals", "no_drums", "no_other", "Song (No Drums)", "without bass", "drumless",
                                 "minus guitar", "NOVOX", "Mix no vox", "No Lead Vocal", "No Bass or Drums"});
    expectSong({"Guitar Backing Track", "Lead Gtr"}, {"backing_track", "lead_guitar"});
    expectSong({"Backing Track with Click", "Vox"}, {"backing_track", "lead_vocal"});
    expectSong({"Beat", "Vox", "Gtr Solo", "Clap"}, {"backing_track", "lead_vocal", "lead_guitar", "clap"});
    expectSong({"Piano_no_drums", "Piano_drums"}, {"backing_track", "drums"});
    expectSong({"Song (No Drums)", "Song (No Bass)"}, {"backing_track", "backing_track"});
}

TEST(Denials, APartStaysWhatItIs) {
    expectRole("violin", {"Violin No 2"});
    expectRole("guitar", {"Gtr No FX"});
    expectRole("lead_vocal", {"Vox no tune", "No FX Vox", "Lead no harmony"});
    expectRole("drums", {"Drums no kick", "Loop no kick"});
    expectRole("kick", {"Kick no gate", "Kick Less Click"});
    expectSong({"Bumbo", "Voz", "Solo no violão", "Tema no piano"}, {"kick", "lead_vocal", "acoustic_guitar", "piano"});
    expectSong({"Vox", "Drums", "Song no drums"}, {"lead_vocal", "drums", "backing_track"});
    expectSong({"Say No_Bass", "Say No_Vox"}, {"bass", "lead_vocal"});
}

} // namespace
} // namespace poise
