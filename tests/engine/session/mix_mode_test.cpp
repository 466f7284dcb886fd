#include "engine/session/mix_mode.h"

#include <gmock/gmock.h>

namespace poise::test {
namespace {

std::vector<std::string> roleNamesOf(const Session& session) {
    std::vector<std::string> names;
    for (const Track& track : session.tracks) names.push_back(track.role->name);
    return names;
}

TEST(SetMode, SpeechBringsItsRolesAndTemplateAndTakesThemAwayUnlessTheyAreKept) {
    Session session;
    for (const char* name : {"Tom", "Shaker", "Click"})
        session.tracks.push_back({.name = name, .role = findRole("bass")});

    setMode(session, MixMode::speech, RolesAndTemplate::keep);
    EXPECT_EQ(session.mixTemplate.name, "band");
    EXPECT_THAT(roleNamesOf(session), testing::Each("bass"));

    setMode(session, MixMode::speech, RolesAndTemplate::suitMode);
    EXPECT_EQ(session.mixTemplate.name, "speech");
    EXPECT_THAT(roleNamesOf(session), testing::ElementsAre("speech", "fx", "fx"));

    setMode(session, MixMode::ride, RolesAndTemplate::suitMode);
    EXPECT_EQ(session.mixTemplate.name, "band");
    EXPECT_THAT(roleNamesOf(session), testing::ElementsAre("tom", "shaker", "other"));
}

} // namespace
} // namespace poise::test
