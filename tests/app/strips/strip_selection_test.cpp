#include "app/strips/strip_selection.h"

#include <gmock/gmock.h>

namespace poise::test {
namespace {

using testing::UnorderedElementsAre;

class Selecting : public testing::Test {
public:
    const std::vector<std::string> shown{"Vox", "Kick", "Snare", "Bass"};
    StripSelection selection;
};

TEST_F(Selecting, ARangeRunsEitherWayFromTheStripThatWasChosenByItself) {
    selection.selectOnly("Kick");
    selection.extendTo("Bass", shown);
    EXPECT_THAT(selection.names(), UnorderedElementsAre("Kick", "Snare", "Bass"));
    selection.extendTo("Vox", shown);
    EXPECT_THAT(selection.names(), UnorderedElementsAre("Vox", "Kick"));
    EXPECT_EQ(selection.current(), "Vox");
}

TEST_F(Selecting, TogglingNeverLeavesNone) {
    selection.selectOnly("Kick");
    selection.toggle("Bass");
    EXPECT_THAT(selection.names(), UnorderedElementsAre("Kick", "Bass"));
    for (const char* name : {"Bass", "Kick"}) selection.toggle(name);
    EXPECT_THAT(selection.names(), UnorderedElementsAre("Kick"));
    EXPECT_EQ(selection.current(), "Kick");
}

TEST_F(Selecting, AControlKeepsTheSelectionOnlyIfItsStripIsInIt) {
    selection.selectAll(std::span(shown).first(2));
    selection.makeCurrent("Kick");
    EXPECT_THAT(selection.names(), UnorderedElementsAre("Vox", "Kick"));
    selection.makeCurrent("Bass");
    EXPECT_THAT(selection.names(), UnorderedElementsAre("Bass"));
}

TEST_F(Selecting, StripsThatHaveGoneAreForgotten) {
    selection.selectOnly("Organ");
    selection.keepWithin(shown);
    EXPECT_THAT(selection.names(), UnorderedElementsAre("Vox"));
}

} // namespace
} // namespace poise::test
