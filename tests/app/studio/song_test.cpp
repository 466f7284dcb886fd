#include "tests/app/studio/studio_fixture.h"

namespace poise::test {
namespace {

using Editing = StudioTest;

TEST_F(Editing, ATargetIsSolvedAtOnceAndADragIsOneStepToUndo) {
    open();
    const StripState before = strip("Vox");
    const double bassDb = strip("Bass").gainDb;
    for (const double lu : {-3.0, -2.0, -1.0}) song().setTarget(place("Vox"), lu);
    song().endGesture();
    EXPECT_NEAR(strip("Vox").gainDb - before.gainDb, -1.0 - *before.targetLu, 0.011);
    EXPECT_NEAR(*strip("Vox").achievedLu, -1.0, 0.011);
    EXPECT_EQ(strip("Bass").gainDb, bassDb);
    EXPECT_TRUE(studio->unsaved(Page::stems));

    song().undo();
    EXPECT_EQ(strip("Vox").gainDb, before.gainDb);
    EXPECT_FALSE(song().history.canUndo() || studio->unsaved(Page::stems));
    song().redo();
    EXPECT_EQ(strip("Vox").targetLu, -1.0);
}

TEST_F(Editing, AFaderThatIsMovedLocksAndItsGroupMakesRoom) {
    open();
    const double firstDb = strip("Gtr 1").gainDb;
    const double secondDb = strip("Gtr 2").gainDb;
    song().setGain(place("Gtr 1"), firstDb + 1.0);
    EXPECT_TRUE(strip("Gtr 1").on.contains(Switch::lock));
    EXPECT_NEAR(strip("Gtr 2").gainDb - secondDb, 10.0 * std::log10(2.0 - std::pow(10.0, 0.1)), 0.03);
    song().setGain(place("Gtr 1"), std::nullopt);
    EXPECT_EQ(strip("Gtr 1").gainDb, firstDb);
    EXPECT_EQ(strip("Gtr 2").gainDb, secondDb);
}

TEST_F(Editing, ASlowModelIsSolvedInTheBackgroundAsTheCommandLineDoes) {
    open();
    song().edit([](Session& session) { session.model.setModel("gm"); });
    song().setTarget(place("Bass"), -12.0);
    EXPECT_FALSE(song().preview.upToDate());
    settle();
    const Report expected = mix({"--model", "gm", "--target", "Bass=-12"});
    for (const std::string& name : expected.names()) EXPECT_EQ(strip(name).gainDb, expected.gain(name)) << name;
    EXPECT_EQ(song().preview.masking()->maskedLu.size(), 4U);
}

TEST_F(Editing, ATrackCanBeLeftOutAndBroughtBackButNotTheLast) {
    open();
    for (const char* name : {"Bass", "Gtr 1", "Gtr 2", "Vox"}) song().setRole(place(name), *findRole("unused"));
    EXPECT_THAT(notice(), HasSubstr("at least one track"));
    settle();
    EXPECT_EQ(song().preview.solved()->session.tracks.size(), 1U);
    song().setRole(place("Bass"), *findRole("bass"));
    settle();
    EXPECT_EQ(strip("Bass").gainDb, mix({"--role", "Gtr 1=unused", "--role", "Gtr 2=unused"}).gain("Bass"));
}

TEST_F(Editing, SpeechModeBringsItsRolesAndTakesThemAway) {
    open();
    song().setMode(MixMode::speech);
    EXPECT_EQ(strip("Bass").role->name, "speech");
    song().setMode(MixMode::ride);
    EXPECT_EQ(strip("Bass").role->name, "bass");
    EXPECT_EQ(song().session().mixTemplate.name, "band");
}

TEST_F(Editing, SpeechModeKnowsMusicByItsSound) {
    Samples tune;
    for (int note = 0; note < 12; ++note) tune = joined({tune, sine(0.3, -20, 600.0 + 100.0 * (note * 3 % 7))});
    addTrack("Piano", tune);
    open();
    song().setMode(MixMode::speech);
    settle();
    EXPECT_EQ(strip("Piano").role->name, "music");
    EXPECT_TRUE(strip("Piano").roleIsGuess);
    EXPECT_EQ(strip("Bass").role->name, "speech");
}

TEST_F(Editing, NamesAreShownWithoutTheWordsThatAllShare) {
    for (const std::string name : {"Bass", "Gtr 1", "Gtr 2", "Vox"})
        fs::rename(folder / "song" / (name + ".wav"), folder / "song" / ("Blue Moon_" + name + ".wav"));
    open();
    EXPECT_EQ(strip("Blue Moon_Gtr 1").shownName(), "Gtr 1");
    song().setRole(place("Blue Moon_Bass"), *findRole("unused"));
    EXPECT_EQ(strip("Blue Moon_Bass").shownName(), "Bass");
}

TEST_F(Editing, TheTimelineShowsWhereATrackPlays) {
    addTrack("Vox", joined({silence(2), noise(2, -30, 9)}));
    open();
    const auto outline = strip("Vox").outline;
    EXPECT_EQ(outline[outline.size() * 3 / 8], 0.0F);
    EXPECT_GT(outline[outline.size() * 5 / 8], 0.5F);
}

} // namespace
} // namespace poise::test
