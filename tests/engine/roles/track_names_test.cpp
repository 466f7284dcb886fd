#include "engine/roles/track_names.h"

#include "tests/engine/roles/name_checks.h"

#include <gtest/gtest.h>

#include <algorithm>

namespace poise {
namespace {

TEST(TrackNames, ReadsStudioShorthand) {
    expectRole("snare", {"03_SnrTop", "SN btm", "Side Stick", "Piccolo Snare"});
    expectRole("kick", {"Bass Drum", "BD", "Kik In D112", "808 Kick", "Sub Kick"});
    expectRole("hihat", {"MySong_Stem_HATS", "Hi-Hat", "HH"});
    expectRole("overhead", {"OH L", "OHs", "Over Heads"});
    expectRole("room", {"Room", "Drums Amb"});
    expectRole("drums", {"Kit", "Loop 2", "Breakbeat", "Synth Drums"});
    expectRole("lead_vocal", {"Vox", "Vocal", "LdVox U87", "LV", "Lead"});
    expectRole("vocal_double", {"Ld Vox dbl", "LeadVoxDT1"});
    expectRole("backing_vocal", {"BV2", "BGVs", "Vox Harmony", "Oohs"});
    expectRole("guitar", {"Gtr_DI", "Rhythm Guitars"});
    expectRole("speech", {"Host", "Guest 2", "Narrator", "Dialogue", "VO", "Voice Over"});
}

TEST(TrackNames, WeighsWordsAgainstEachOther) {
    expectRole("bass", {"BassGtr", "Bass Amp", "Lead Bass"});
    expectRole("synth_bass", {"Synth Bass", "Moog Bass", "808"});
    expectRole("upright_bass", {"Double Bass"});
    expectRole("clarinet", {"Bass Clarinet"});
    expectRole("synth_lead", {"Lead Synth"});
    expectRole("lead_guitar", {"Gtr Solo"});
    expectRole("electric_guitar", {"Gtr Vox AC30"});
    expectRole("acoustic_guitar", {"Ac Gtr Room", "12 String"});
    expectRole("strings", {"12 Strings", "12_String"});
    expectRole("piano", {"Piano Room", "Tom Piano"});
    expectRole("hand_drum", {"Conga Overhead"});
    expectRole("backing_vocal", {"BG Vox Keys"});
}

TEST(TrackNames, TakesRunTogetherWordsApart) {
    expectRole("lead_vocal", {"LEADVOX", "leadvocals"});
    expectRole("backing_vocal", {"BGVOX", "BGvox"});
    expectRole("kick", {"bassdrum", "KICKIN"});
    expectRole("electric_guitar", {"elecgtr", "ElecGtrb"});
    expectRole("cymbal", {"RIde"});
}

TEST(TrackNames, FindsNoWordsByChance) {
    for (const auto* name : {"Atomic", "bottom", "Custom", "Tomorrow", "That", "Embassy", "Organic", "Remix", "Rider",
                             "Audio 7", "1", "", "___"}) {
        EXPECT_EQ(readAlone(name).role->name, "other") << name;
        EXPECT_FALSE(readAlone(name).recognised) << name;
    }
    EXPECT_TRUE(readAlone("Tom").recognised);
}

TEST(TrackNames, LeavesOutWhatIsNotPartOfTheSong) {
    expectRole("click", {"Click", "Count In", "Metronome", "CLICKTRACK", "Klick 120"});
    expectRole("guide", {"Guide Vox", "Scratch Vocal", "Guide Gtr", "Voix témoin"});
    expectRole("reference", {"Ref", "Reference Mix"});
    expectRole("mix", {"Rough Mix", "MySong_Master", "Full Mix v2", "preview", "song.mix", "mixture", "FINALMIX",
                       "ENST_Drums.wet.mix"});
    expectRole("unused", {"Talkback", "SMPTE"});
}

TEST(TrackNames, KeepsInstrumentsThatSoundLeftOut) {
    expectRole("drums", {"Drum Mix", "FILL SCRATCH"});
    expectRole("kick", {"Kick Click"});
    expectRole("backing_vocal", {"BV mix"});
    expectRole("guitar", {"Gtr Scratch FX", "Rough Gtr"});
    expectRole("hihat", {"SCRATCH HATS"});
    expectRole("keys", {"Master Keys"});
    expectRole("clap", {"Finger Clicks"});
    expectRole("room", {"Room Mix"});
}

TEST(TrackNames, ASharedTitleIsNotEvidence) {
    expectSong({"Piano Man_Kick", "Piano Man_Vox", "Piano Man_Audio 7", "Piano Man_Bass", "Piano Man_Piano"},
               {"kick", "lead_vocal", "other", "bass", "piano"});
    expectSong({"Piano Man_Audio 1", "Piano Man_Audio 2"}, {"other", "other"});
    expectSong({"Piano Man Audio 1", "Piano Man Room"}, {"other", "room"});
    expectSong({"01 Bass Face Gtr1", "02 Bass Face Gtr2"}, {"guitar", "guitar"});
    expectSong({"Bass Face_Gtr", "Bass Face_Bass", "Bass Face_Master"}, {"guitar", "bass", "mix"});
    expectSong({"Gtr_Bass Face", "Bass Drum_Bass Face", "Take_Bass Face"}, {"guitar", "kick", "other"});
    expectSong({"Big Bass_Drums", "Big Bass_Piano", "Big Bass_Gtr"}, {"drums", "piano", "guitar"});
    expectSong({"Final Mix_Kick", "Final Mix_Audio 1"}, {"kick", "other"});
    expectSong({"My Voice_Drums", "My Voice_Vox"}, {"drums", "lead_vocal"});
    expectSong({"Click Clack Kick", "Click Clack 7", "Click Clack Click"}, {"kick", "other", "click"});
}

TEST(TrackNames, ATitleInItsOwnFieldNeedNotBeShared) {
    expectSong({"Bass Face_Gtr", "Piano Man_Synth", "Click"}, {"guitar", "synth", "click"});
}

TEST(TrackNames, ASharedInstrumentIsEvidence) {
    expectSong({"Gtr1", "Gtr2", "Gtr SFX"}, {"guitar", "guitar", "guitar"});
    expectSong({"Tom1", "Tom2"}, {"tom", "tom"});
    expectSong({"Bass DI", "Bass Amp"}, {"bass", "bass"});
    expectSong({"Lead Vox", "Backing Vox"}, {"lead_vocal", "backing_vocal"});
    expectSong({"Lead Gtr", "Rhythm Gtr"}, {"lead_guitar", "guitar"});
    expectSong({"Drums Kick", "Drums Room", "Drums Mono"}, {"kick", "room", "drums"});
    expectSong({"Bass Drum", "Bass Gtr", "Bass"}, {"kick", "bass", "bass"});
    expectSong({"Synth Bass", "Synth Lead", "Synth Strings"}, {"synth_bass", "synth_lead", "synth"});
    expectSong({"Guitar Dave 1", "Guitar Dave DI"}, {"guitar", "guitar"});
    expectSong({"Drum Mix", "BV Mix", "Full Mix"}, {"drums", "backing_vocal", "mix"});
    expectSong({"Kick Click", "Click"}, {"kick", "click"});
    expectSong({"Piano Dave", "Piano Dave"}, {"piano", "piano"});
}

TEST(TrackNames, TheBandTellsSingersFromInstruments) {
    expectSong({"Soprano", "Alto", "Tenor", "Bass"}, {"choir", "choir", "choir", "choir"});
    expectSong({"Soprano", "Alto", "Bass DI"}, {"choir", "choir", "bass"});
    expectSong({"Soprano", "Alto", "Bass", "Kick"}, {"choir", "choir", "bass", "kick"});
    expectSong({"Alto", "Tenor", "Trumpet", "Bass"}, {"saxophone", "saxophone", "trumpet", "bass"});
    expectSong({"Soprano", "Alto", "Trumpet"}, {"choir", "choir", "trumpet"});
}

TEST(TrackNames, SharedLettersMayBeRunTogetherWithTheName) {
    expectSong({"XYZBGVocals_01", "XYZDrums_01", "XYZLeadVocals_02"}, {"backing_vocal", "drums", "lead_vocal"});
    expectSong({"xyzkick", "xyzkeys"}, {"kick", "keys"});
    expectSong({"KICKABC1", "BASSABC2", "BVABC3"}, {"kick", "bass", "backing_vocal"});
    expectSong({"pianomanvox", "pianomanbass"}, {"lead_vocal", "bass"});
    expectSong({"Bass", "Bassoon"}, {"bass", "bassoon"});
    expectSong({"Custom", "Custard"}, {"other", "other"});
}

TEST(TrackNames, AStemOfTwoPartsIsNamedForWhatItCarries) {
    expectRole("synth_bass", {"PAD + BASS"});
    expectRole("drums", {"K & SN", "KICK HATS", "Kick+Snare"});
}

TEST(TrackNames, ASlideIsAGuitarOnlyAmongGuitars) {
    expectSong({"Slide", "Gtr", "Vox"}, {"guitar", "guitar", "lead_vocal"});
    expectSong({"Slide", "Synth", "Vox"}, {"fx", "synth", "lead_vocal"});
    expectSong({"Slide Amp", "Bass", "Vox"}, {"electric_guitar", "bass", "lead_vocal"});
}

TEST(TrackNames, ReadsAStagePlan) {
    expectRole("lead_vocal", {"Worship Leader", "WL", "WL Vox", "Cantor"});
    expectRole("speech", {"Pastor", "Lead Pastor", "Preacher", "Lav", "Handheld 2", "MC", "Announcements"});
    expectRole("backing_vocal", {"Drum Vox", "Drummer Vocal", "Vocals-BG-M81"});
    expectRole("acoustic_guitar", {"WL AG"});
    expectRole("keys", {"Aux Keys"});
}

TEST(TrackNames, PlayersBackASinger) {
    expectSong({"Vox", "Keys Vox", "Gtr Vox", "Bass Vox"},
               {"lead_vocal", "backing_vocal", "backing_vocal", "backing_vocal"});
    expectSong({"Gtr Vox", "Drum Vox", "Kick"}, {"lead_vocal", "backing_vocal", "kick"});
    expectSong({"Drum Vox", "Gtr", "Kick"}, {"lead_vocal", "guitar", "kick"});
    expectSong({"Tom Vox", "Ann Vox"}, {"lead_vocal", "lead_vocal"});
    expectSong({"Worship Leader", "Vox 1", "Vox 2"}, {"lead_vocal", "backing_vocal", "backing_vocal"});
}

TEST(TrackNames, AnMcOrVoSingsOnlyWhereThereIsASongToSing) {
    expectSong({"MC", "Beat"}, {"lead_vocal", "backing_track"});
    expectSong({"MC", "Vox", "Gtr"}, {"speech", "lead_vocal", "guitar"});
    expectSong({"Vo", "Gt", "Ba", "Dr"}, {"lead_vocal", "guitar", "bass", "drums"});
    expectSong({"VO", "Music"}, {"speech", "backing_track"});
}

TEST(TrackNames, APersonIsNotTakenForAShortWord) {
    expectRole("other", {"John sE7", "Rev Smith", "Jo Spring", "DJ Smith", "Mr Jones"});
}

TEST(TrackNames, ALongMixedListReadsAsItsNamesDoAlone) {
    const Names kinds{"Alto", "Tenor", "Bass", "Trumpet", "Audio", "Kick", "Click"};
    Names names;
    for (std::size_t i = 0; i < 10'000; ++i) names.push_back(kinds[i % kinds.size()] + " " + std::to_string(i % 9));
    const auto readings = readTrackNames(names);
    ASSERT_EQ(readings.size(), names.size());
    for (std::size_t i = 0; i < names.size(); ++i) ASSERT_EQ(readings[i].role, readAlone(names[i]).role) << names[i];
    EXPECT_TRUE(readTrackNames({}).empty());
}

TEST(TrackNames, PickUpsOfOnePerformanceShareAnInstrument) {
    for (const auto* name : {"Gtr1", "07_Gtr1_DI", "Gtr1 Mic2", "GTR 01 SM57", "Gtr1Amp2", "gtr1 close"})
        EXPECT_EQ(readAlone(name).instrument, "gtr 1") << name;
    for (const auto* name : {"01_KickIn", "02_Kick Out", "KICKSUB"}) EXPECT_EQ(readAlone(name).instrument, "kick");
}

TEST(TrackNames, PerformancesHaveTheirOwnInstruments) {
    const auto readings = readTrackNames(Names{"Gtr1", "Gtr2", "Gtr1 dbl", "Gtr1 DT2", "Gtr DI 3", "Gtr DI 4", "Mic 1",
                                               "Mic 2", "1", "2", "Room", "Amp"});
    for (const auto& reading : readings)
        EXPECT_EQ(std::ranges::count(readings, reading.instrument, &NameReading::instrument), 1) << reading.instrument;
}

TEST(TrackNames, DoublesShareAPart) {
    for (const auto* name : {"Lead Vox", "LeadVoxDT1", "Lead Vox dbl 2", "Lead Vox Double U87"})
        EXPECT_EQ(readAlone(name).part, "lead vox") << name;
    EXPECT_EQ(readAlone("Gtr2 dbl").part, "gtr 2");
    EXPECT_NE(readAlone("Double Bass").part, readAlone("Bass").part);
}

} // namespace
} // namespace poise
