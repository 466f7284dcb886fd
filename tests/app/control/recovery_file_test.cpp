#include "app/control/recovery_file.h"
#include "engine/io/text/json_document.h"
#include "engine/live/show.h"
#include "tests/helpers/files.h"

#include <gmock/gmock.h>

namespace poise::test {
namespace {

std::string releasedRecovery() {
    return readBytes(fs::path(POISE_TESTS_DIR) / "released/recovery_v1.json");
}

TEST(RecoveryFile, TheFirstFormatStillOpens) {
    const Recovery recovery = parseRecovery(releasedRecovery(), "gig.poise.recovery");
    Show show(recovery.session, recovery.progress);
    EXPECT_TRUE(show.controls().frozen);
    EXPECT_NEAR(show.readings().channels[1].gainDb(), -7.25, 0.01);
    EXPECT_EQ(show.readings().channels[0].ceilingDb, 4.5);
    EXPECT_EQ(recovery.recordsTake, true);

    const Json before = Json::parse(releasedRecovery()).flatten();
    const Json after = Json::parse(recoveryText(recovery, "gig.poise.recovery")).flatten();
    for (const auto& entry : before.items()) EXPECT_EQ(after.at(entry.key()), entry.value()) << entry.key();
}

TEST(RecoveryFile, RefusesWhatNoShowCouldGoOnFrom) {
    const std::vector<std::tuple<std::string, Json, std::string>> cases{
        {"/version", 2, "version"},
        {"/progress/channels", Json::array(), "other channels"},
        {"/progress/channels/0/gain_db", 1e9, "progress.channels[0].gain_db"},
        {"/session/tracks/0/inputs", Json::array({2}), "input 2 is used twice"},
        {"/session/mode", "static", "not that of a show"}};
    for (const auto& [place, value, cause] : cases) {
        Json damaged = Json::parse(releasedRecovery());
        damaged[Json::json_pointer(place)] = value;
        EXPECT_THAT(errorOf([&damaged] { parseRecovery(damaged.dump(), "gig.poise.recovery"); }),
                    testing::AllOf(testing::StartsWith("gig.poise.recovery: "), testing::HasSubstr(cause)));
    }
}

} // namespace
} // namespace poise::test
