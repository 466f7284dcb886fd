#include "app/live/view.h"
#include "tests/helpers/stage.h"

#include <gmock/gmock.h>

namespace poise::test {
namespace {

using cli::LiveView;
using testing::AllOf;
using testing::Contains;
using testing::HasSubstr;

TEST(LiveView, KeysActOnTheChosenChannel) {
    Show show(stageSession({"Vox", "Bass"}));
    LiveView view(show);
    for (const char key : std::string("++jm-- c")) view.press(key);
    EXPECT_EQ(show.targetLu(0, 0), 2.0);
    EXPECT_NEAR(show.faderDb(1), -3.01 - 2.0, 0.01); // Two channels that have not been heard share the power.
    EXPECT_TRUE(show.controls().frozen && show.controls().soundCheck);
    for (const char key : std::string("qjq")) EXPECT_EQ(view.press(key), LiveView::Wish::none);
    EXPECT_EQ(view.press('q'), LiveView::Wish::quit);
}

TEST(LiveView, KeysMarkASoloistCheckOneChannelHoldAndBypass) {
    Show show(stageSession({"Vox", "Guitar"}));
    LiveView view(show);
    for (const char key : std::string("jpCb")) view.press(key);
    EXPECT_TRUE(show.controls().channels[1].soloist && show.controls().checks(1) && !show.controls().checks(0));
    const auto lines = view.lines({}, {});
    EXPECT_THAT(lines.front(), HasSubstr("SHOW, CHANNEL CHECK, BYPASSED"));
    EXPECT_THAT(lines, Contains(AllOf(HasSubstr("Guitar"), HasSubstr("soloist"))));
    view.press('c');
    EXPECT_FALSE(show.isChecking());
    EXPECT_EQ(view.press('h'), LiveView::Wish::hold);
}

TEST(LiveView, ShowsMetersGatesAndLoadAndScrolls) {
    std::vector<std::string> names{"Vox\x1b[2J"};
    for (int i = 2; i <= 40; ++i) names.push_back("Mic " + std::to_string(i));
    Show show(stageSession(names));
    Audio audio{std::vector(40, silence(1))};
    audio.channels[0] = sine(1, -30.1);
    play(show, audio);

    LiveView view(show);
    const RigStatus status{.device = {"JACK", "system"}, .seconds = 3725.0, .load = 0.012};
    const auto top = view.lines(status, {});
    EXPECT_THAT(top.front(), HasSubstr("1:02:05  JACK:system  load 1.2%"));
    EXPECT_THAT(top, Contains(AllOf(HasSubstr("Vox?[2J"), HasSubstr("######......  open"))));
    EXPECT_THAT(top, Contains(AllOf(HasSubstr("Mic 2"), HasSubstr("unheard"))));
    EXPECT_THAT(top, testing::Each(testing::SizeIs(testing::Le(80))));
    view.press('k');
    for (const std::size_t rows : {24U, 8U})
        EXPECT_THAT(view.lines(status, {rows}), AllOf(testing::SizeIs(rows), Contains(HasSubstr(">  40  Mic 40"))));
}

TEST(LiveView, FitsMarksLongNamesAndWholeMessagesIn80Columns) {
    Show show(stageSession({"Vox", "Lead guitar through the old amplifier"}));
    show.setSoloist(1, true);
    show.holdMix();
    LiveView view(show);
    view.tell("an earlier warning");
    view.tell("feedback on \"Vox\" at 2500 Hz; it was turned down, and its gain stays under -2.0 dB until you act");
    const auto lines = view.lines({}, {});
    EXPECT_THAT(lines, testing::Each(testing::SizeIs(testing::Le(80))));
    EXPECT_THAT(lines, Contains(AllOf(HasSubstr("Lead guitar thr~"), HasSubstr("-3.0"), HasSubstr("soloist held"))));
    EXPECT_THAT(lines, AllOf(Contains(HasSubstr("an earlier warning")), Contains("-2.0 dB until you act")));
    EXPECT_THAT(lines[1], testing::Not(HasSubstr("Pre")));
    EXPECT_THAT(view.lines({}, {24, 120})[1], HasSubstr("Pre"));
}

TEST(LiveView, ShowsADesksOwnFaders) {
    Show show(stageSession({"Vox"}));
    const auto lines = LiveView(show, [](const Track&) { return -17.5; }).lines({}, {});
    EXPECT_THAT(lines[1], AllOf(HasSubstr("Desk"), testing::Not(HasSubstr("Fader"))));
    EXPECT_THAT(lines[2], HasSubstr("-17.5"));
}

} // namespace
} // namespace poise::test
