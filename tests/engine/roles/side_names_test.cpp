#include "engine/roles/side_names.h"

#include <gtest/gtest.h>

namespace poise {
namespace {

void expectPair(std::string_view leftName, std::string_view rightName, std::string_view pairName) {
    SCOPED_TRACE(leftName);
    const auto left = readSide(leftName);
    const auto right = readSide(rightName);
    ASSERT_TRUE(left && right);
    EXPECT_EQ(left->side, Side::left);
    EXPECT_EQ(right->side, Side::right);
    EXPECT_EQ(left->pairKey, right->pairKey);
    EXPECT_EQ(left->pairName, pairName);
}

TEST(SideNames, ReadsASideAtTheEnd) {
    expectPair("07_Room.L", "07_Room.R", "07_Room");
    expectPair("Keys_L", "Keys_R", "Keys");
    expectPair("Keys-L", "Keys-R", "Keys");
    expectPair("Keys - L", "Keys - R", "Keys");
    expectPair("Keys (L)", "Keys (R)", "Keys");
    expectPair("Keys Left", "Keys RIGHT", "Keys");
    expectPair("keys_l", "keys_r", "keys");
    expectPair("Gtr1L", "Gtr1R", "Gtr1");
}

TEST(SideNames, ReadsASideRunTogetherWithTheName) {
    expectPair("overheadL", "overheadR", "overhead");
    expectPair("OHL", "OHR", "OH");
    expectPair("GTRL", "GTRR", "GTR");
    expectPair("roomleft", "roomright", "room");
}

TEST(SideNames, ReadsASideInTheMiddleOrAtTheFront) {
    expectPair("OH L_01", "OH R_01", "OH_01");
    expectPair("L Room", "R Room", "Room");
    expectPair("Room (L) far", "Room (R) far", "Room far");
    expectPair("Room L R121", "Room R R121", "Room R121");
    expectPair("L", "R", "Stereo");
}

TEST(SideNames, ReadsGermanFrenchAndSpanish) {
    expectPair("Flügel links", "Flu\u0308gel rechts", "Flügel");
    expectPair("Piano gauche", "Piano droite", "Piano");
    expectPair("Aéreo izquierdo", "Aéreo derecho", "Aéreo");
}

TEST(SideNames, TrackNumbersMayDiffer) {
    expectPair("07_DrumsSideL", "08_DrumsSideR", "07_DrumsSide");
}

TEST(SideNames, TheLastMarkCounts) {
    expectPair("Gtr Right.L", "Gtr Right.R", "Gtr Right");
    expectPair("Gtr L.L", "Gtr L.R", "Gtr L");
}

TEST(SideNames, DifferentTracksHaveDifferentKeys) {
    const auto key = [](std::string_view name) { return readSide(name).value().pairKey; };
    EXPECT_NE(key("Gtr1.L"), key("Gtr2.R"));
    EXPECT_NE(key("OH L_01"), key("OH R_02"));
    EXPECT_NE(key("Room Close L"), key("Room Far R"));
    EXPECT_NE(key("1.L"), key("2.R"));
}

TEST(SideNames, OrdinaryLettersAreNotSides) {
    for (const auto* name : {"VOCAL", "GUITAR", "Cymbal", "GTR", "SNR", "BELL", "FLOOR", "Rider", "SAMPLER", "Lead",
                             "Bright", "Gtr R121", "R&B Beat", "L'intro", "Keys LR", "Keys L-R", "", "\xff"})
        EXPECT_FALSE(readSide(name)) << name;
}

} // namespace
} // namespace poise
