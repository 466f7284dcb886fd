#include "tests/engine/roles/name_checks.h"

namespace poise {
namespace {

/// Checks the first name, read beside its source.
void expectReturn(const std::string& name, const std::string& source) {
    const auto readings = readTrackNames(Names{name, source});
    EXPECT_TRUE(readings[0].isReturn) << name;
    EXPECT_EQ(readings[0].source, readings[1].part) << name;
    EXPECT_EQ(readings[0].role, readings[1].role) << name;
    EXPECT_FALSE(readings[1].isReturn) << source;
    EXPECT_EQ(readings[1].source, "") << source;
}

TEST(Returns, NameTheirSource) {
    for (const auto* name :
         {"Vox Verb", "VOXVERB", "Vox FX", "Reverb Vox", "Vox Long Delay 1/4", "Vox Hall", "C-Vox Throw", "Vox Slap 2"})
        expectReturn(name, "03_Vox");
    expectReturn("Snare Plate", "Snare Top");
    expectReturn("Gtr 2 Dly", "Gtr 2");
    expectReturn("Vox Wet", "Vox Dry");
    expectReturn("Vox Verb_01", "Vox_01");
    expectReturn("Echo Beach_Vox Echo", "Echo Beach_Vox");
}

TEST(Returns, ASharedOneIsAnEffectWithNoSource) {
    for (const auto* name :
         {"Reverb", "Plate", "Delay 1/4", "FX Return 1", "A-Reverb", "Large Hall", "Room Verb", "Send A"}) {
        const auto reading = readAlone(name);
        EXPECT_TRUE(reading.isReturn) << name;
        EXPECT_EQ(reading.role->name, "fx") << name;
        EXPECT_EQ(reading.source, "") << name;
    }
}

TEST(Returns, TheSameWordsMayMeanOtherThings) {
    for (const auto* name : {"Slap Bass", "Hall", "Drum Hall", "FX", "Gtr No FX", "Rev Cymbal", "Aux Perc"})
        EXPECT_FALSE(readAlone(name).isReturn) << name;
    for (const auto& reading : readTrackNames(Names{"Echo Kick", "Echo Vox"})) EXPECT_FALSE(reading.isReturn);
}

TEST(Ornaments, AreToldWhateverTheirRole) {
    for (const auto* name : {"HAT FILL", "BGVOX BUILD", "Drum Fill", "Synth Riser", "Gtr Fills", "TOPS", "TRANSISTION",
                             "Crash", "Rev Cymbal", "Snare Roll", "Vocal Chops", "Ad-libs", "Ear Candy"})
        EXPECT_TRUE(readAlone(name).isOrnament) << name;
    expectRole("hihat", {"HAT FILL"});
    expectRole("drums", {"TOPS"});
    expectRole("fx", {"TRANSISTION"});
}

TEST(Ornaments, MainPartsAndTitlesAreNone) {
    for (const auto* name : {"Fender Rhodes", "Rock n Roll Piano", "Snare Top", "Transistor Bass", "Drop Bass", "Ride",
                             "Big Hit (Instrumental)"})
        EXPECT_FALSE(readAlone(name).isOrnament) << name;
    const auto readings = readTrackNames(Names{"Let It Roll Snare", "Let It Roll Snare Roll"});
    EXPECT_FALSE(readings[0].isOrnament);
    EXPECT_TRUE(readings[1].isOrnament);
}

} // namespace
} // namespace poise
