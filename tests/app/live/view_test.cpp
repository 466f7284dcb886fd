#include "app/control/show_parameters.h"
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
    const ParameterTable parameters = parametersOf(show);
    LiveView view(show, parameters);
    for (const char key : std::string("++jm-- c")) view.press(key);
    EXPECT_EQ(show.targetLu(0, 0), 2.0);
    EXPECT_NEAR(show.faderDb(1), -3.01 - 2.0, 0.01); // Two channels that have not been heard share the power.
    EXPECT_TRUE(show.controls().frozen && show.controls().soundCheck);
    for (const char key : std::string("qjq")) EXPECT_EQ(view.press(key), LiveView::Wish::none);
    EXPECT_EQ(view.press('q'), LiveView::Wish::quit);
}

TEST(LiveView, KeysMarkASoloistCheckOneChannelHoldAndBypass) {
    Show show(stageSession({"Vox", "Guitar"}));
    const ParameterTable parameters = parametersOf(show);
    LiveView view(show, parameters);
    for (const char key : std::string("jpCb")) view.press(key);
    EXPECT_TRUE(show.controls().channels[1].soloist && show.controls().checks(1) && !show.controls().checks(0));
    const auto lines = view.lines({}, {});
    EXPECT_THAT(lines.front(), HasSubstr("SHOW, CHANNEL CHECK, BYPASSED"));
    EXPECT_THAT(lines, Contains(AllOf(HasSubstr("Guitar"), HasSubstr("soloist"))));
    view.press('c');
    EXPECT_FALSE(show.isChecking());
    view.press('h');
    EXPECT_TRUE(show.session().tracks[0].channel.held);
}

TEST(LiveView, ShowsMetersGatesAndLoadAndScrolls) {
    std::vector<std::string> names{"Vox\x1b[2J"};
    for (int i = 2; i <= 40; ++i) names.push_back("Mic " + std::to_string(i));
    Show show(stageSession(names));
    Audio audio{std::vector(40, silence(1))};
    audio.channels[0] = sine(1, -30.1);
    play(show, audio);

    const ParameterTable parameters = parametersOf(show);
    LiveView view(show, parameters);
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
    const ParameterTable parameters = parametersOf(show);
    LiveView view(show, parameters);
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
    const ParameterTable parameters = parametersOf(show);
    const auto lines = LiveView(show, parameters, [](const Track&) { return -17.5; }).lines({}, {});
    EXPECT_THAT(lines[1], AllOf(HasSubstr("Desk"), testing::Not(HasSubstr("Fader"))));
    EXPECT_THAT(lines[2], HasSubstr("-17.5"));
}

TEST(LiveView, OffersScenesAndRecallsOneOnlyOnEnter) {
    Show show(stageSession({"Vox", "Bass"}));
    for (const char* name : {"Intro", "Ballad", "Encore"}) show.storeScene(name);
    const ParameterTable parameters = parametersOf(show);
    LiveView view(show, parameters);
    for (const char key : std::string("nn")) view.press(key);
    EXPECT_THAT(view.lines({}, {}),
                AllOf(Contains("scene: Encore"), Contains(HasSubstr("recall the scene \"Ballad\""))));
    for (const char key : std::string("j\n")) view.press(key);
    EXPECT_EQ(show.session().scene, "Encore");
    for (const char key : std::string("nn\n")) view.press(key);
    EXPECT_EQ(show.session().scene, "Ballad");
}

TEST(LiveView, StartsATakeWithOneKeyAndEndsItWithTwo) {
    Show show(stageSession({"Vox"}));
    ParameterTable parameters = parametersOf(show);
    bool records = false;
    parameters.add("/poise/record", Parameter::toggle([&] { return records; }, [&](bool on) { records = on; }));
    parameters.add("/poise/save", Parameter::button([] { throw UsageError("there is nowhere to save"); }));
    LiveView view(show, parameters);
    for (const char key : std::string("rrjr")) view.press(key);
    EXPECT_TRUE(records);
    EXPECT_THAT(view.lines({.device = {}, .recordsTake = true, .take = "takes/take-003", .takeSeconds = 61.0}, {}),
                AllOf(Contains("RECORDING take-003 0:01:01"), Contains(HasSubstr("Press r again"))));
    for (const char key : std::string("rs")) view.press(key);
    EXPECT_FALSE(records);
    EXPECT_THAT(view.lines({}, {}), Contains("* there is nowhere to save"));
}

TEST(LiveView, FitsAWholeShowOnTheSmallestScreen) {
    Session session = stageSession({"Pastor", "Gtr 1", "Gtr 2", "Bass"});
    for (std::size_t output = 3; output <= 8; ++output)
        session.monitors.push_back({.name = "A wedge with a long name", .outputs = {output}});
    session.streamMix.outputs = {9, 10};
    Show show(session);
    const ParameterTable parameters = parametersOf(show);
    parameters.set("/poise/ch/2/link", 3);
    parameters.set("/poise/ch/3/invert", 1);
    parameters.set("/poise/group/bass/fader", -4.5F);
    LiveView view(show, parameters);
    view.setWeb({{"", "http://127.0.0.1:7642/"}}, 2);
    const auto lines = view.lines({}, {});
    EXPECT_THAT(lines, AllOf(testing::SizeIs(testing::Le(24)), testing::Each(testing::SizeIs(testing::Le(80)))));
    EXPECT_THAT(lines[1], AllOf(HasSubstr("Group"), HasSubstr("Share")));
    EXPECT_THAT(lines[4], HasSubstr("link:2 inv"));
    EXPECT_THAT(lines[5], HasSubstr("-4.5"));
    EXPECT_THAT(lines, AllOf(Contains("2 pages connected"), Contains(HasSubstr("of -16.0 LUFS"))));
    EXPECT_THAT(lines.back(), HasSubstr("q quit"));
}

TEST(LiveView, ShowsTheLinkForPhonesUntilAKeyOrAPageComes) {
    Show show(stageSession({"Vox"}));
    const ParameterTable parameters = parametersOf(show);
    LiveView view(show, parameters);
    const std::vector<WebLink> links{{"", "http://203.0.113.1:7642/#all"}, {"Vox\x1b", "http://203.0.113.1:7642/#vox"}};
    view.setWeb(links, 0);
    EXPECT_EQ(view.lines({}, {}).back(), links[0].url);
    view.press('w');
    EXPECT_EQ(view.lines({}, {}).back(), links[1].url);
    EXPECT_THAT(view.lines({}, {}).front(), HasSubstr("the monitor Vox?"));
    EXPECT_THAT(view.lines({}, {8, 80}), AllOf(testing::SizeIs(testing::Le(8)), Contains(HasSubstr("Enlarge"))));
    view.press(' ');
    EXPECT_THAT(view.lines({}, {}).front(), HasSubstr("SHOW, FROZEN  0:00:00  "));

    LiveView another(show, parameters);
    another.setWeb(links, 0);
    another.setWeb(links, 1);
    EXPECT_THAT(another.lines({}, {}), Contains("1 page connected"));
}

} // namespace
} // namespace poise::test
