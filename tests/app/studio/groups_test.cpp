#include "tests/app/studio/studio_fixture.h"

namespace poise::test {
namespace {

class GroupEditing : public StudioTest {
public:
    Group groupOf(const std::string& name) { return strip(name).role->group; }
    GroupState guitars() { return song().groups().at(groupOf("Gtr 1")); }

    /// Checks how far each fader is from where it was.
    void expectMoved(const std::vector<StripState>& before, const std::map<std::string, double>& movesDb,
                     double toleranceDb = 1e-9) {
        for (const StripState& was : before)
            EXPECT_NEAR(strip(was.name).gainDb - was.gainDb, movesDb.contains(was.name) ? movesDb.at(was.name) : 0.0,
                        toleranceDb)
                << was.name;
    }
};

TEST_F(GroupEditing, TheFaderMovesOnlyItsTracksAndADragIsOneStepToUndo) {
    open();
    const auto before = song().strips();
    for (const double db : {0.7, 3.1, 2.0}) song().setGroupNudge(groupOf("Gtr 1"), db);
    song().endGesture();
    settle();
    expectMoved(before, {{"Gtr 1", 2.0}, {"Gtr 2", 2.0}});
    EXPECT_EQ(guitars().nudgeDb, 2.0);
    EXPECT_EQ(strip("Gtr 2").nudgeDb, 2.0);
    EXPECT_FALSE(strip("Gtr 2").on.contains(Switch::lock));
    EXPECT_EQ(undoAll(), 1);
    expectMoved(before, {});
}

TEST_F(GroupEditing, TheFaderOutlastsANewBalanceUntilItIsReset) {
    open();
    song().setGroupNudge(groupOf("Gtr 1"), -3.0);
    song().edit([](Session& session) { session.model.setModel("gm"); });
    settle();
    const Report plain = mix({"--model", "gm"});
    EXPECT_NEAR(strip("Gtr 1").gainDb, plain.gain("Gtr 1") - 3.0, 1e-9);
    EXPECT_EQ(strip("Vox").gainDb, plain.gain("Vox"));
    song().setGroupNudge(groupOf("Gtr 1"), std::nullopt);
    for (const std::string& name : plain.names()) EXPECT_EQ(strip(name).gainDb, plain.gain(name)) << name;
}

TEST_F(GroupEditing, ATrackIsHandedBackBeforeItLosesItsNudge) {
    open();
    const auto before = song().strips();
    song().setGroupNudge(groupOf("Gtr 1"), 2.0);
    song().setGain(place("Gtr 1"), strip("Gtr 1").gainDb + 1.0);
    song().setGain(place("Gtr 1"), std::nullopt);
    expectMoved(before, {{"Gtr 1", 2.0}, {"Gtr 2", 2.0}});
    song().setGain(place("Gtr 1"), std::nullopt);
    expectMoved(before, {{"Gtr 2", 2.0}});

    EXPECT_EQ(guitars().nudgeDb, 1.0); // Half way between its tracks.
    song().setGroupNudge(groupOf("Gtr 1"), 4.0);
    expectMoved(before, {{"Gtr 1", 3.0}, {"Gtr 2", 5.0}});
}

TEST_F(GroupEditing, TheTargetIsThatOfItsTracksTogether) {
    open();
    const auto before = song().strips();
    const double plannedLu = guitars().targetLu.value();
    EXPECT_NEAR(plannedLu - *strip("Gtr 1").targetLu, 10.0 * std::log10(2.0), 0.05);
    for (const double lu : {-20.0, -12.0}) song().setGroupTarget(groupOf("Gtr 1"), lu);
    EXPECT_EQ(guitars().targetLu, -12.0);
    EXPECT_TRUE(guitars().ownTarget);
    expectMoved(before, {{"Gtr 1", -12.0 - plannedLu}, {"Gtr 2", -12.0 - plannedLu}}, 0.011);
    song().setGroupTarget(groupOf("Gtr 1"), std::nullopt);
    expectMoved(before, {});
    EXPECT_EQ(undoAll(), 2);
}

TEST_F(GroupEditing, MuteAndSoloAreLitWhenAllOfItsTracksHaveThem) {
    open();
    for (const Switch which : {Switch::mute, Switch::solo}) {
        song().press(place("Gtr 1"), which);
        EXPECT_FALSE(guitars().on.contains(which));
        song().pressGroup(groupOf("Gtr 1"), which);
        EXPECT_TRUE(guitars().on.contains(which) && strip("Gtr 2").on.contains(which));
        EXPECT_FALSE(strip("Vox").on.contains(which));
        song().pressGroup(groupOf("Gtr 1"), which);
        EXPECT_TRUE(strip("Gtr 1").on.empty() && strip("Gtr 2").on.empty());
    }
    EXPECT_EQ(undoAll(), 3); // A solo is no edit.
}

TEST_F(GroupEditing, TheTracksAsTheyCameHaveNoNudges) {
    open();
    song().setGroupNudge(groupOf("Gtr 1"), 6.0);
    song().press(place("Bass"), Switch::mute); // Which has that version made again.
    settle();
    for (const Track& track : song().preview.asItCame()->session.tracks)
        EXPECT_TRUE(track.gainDb == 0.0 && track.nudgeDb == 0.0) << track.name;
}

TEST_F(GroupEditing, SelectedFadersAndTargetsKeepTheirDistances) {
    open();
    const auto before = song().strips();
    const double voxDb = strip("Vox").gainDb;
    const double voxLu = *strip("Vox").targetLu;
    song().select({"Vox", "Bass"});
    for (const double db : {-1.0, -4.0, -2.0}) song().setGain(place("Vox"), voxDb + db);
    expectMoved(before, {{"Vox", -2.0}, {"Bass", -2.0}});
    EXPECT_TRUE(strip("Bass").on.contains(Switch::lock));
    EXPECT_EQ(undoAll(), 1);

    for (const double lu : {1.0, 3.0}) song().setTarget(place("Vox"), voxLu + lu);
    expectMoved(before, {{"Vox", 3.0}, {"Bass", 3.0}}, 0.011);
    song().enterTarget(place("Vox"), -5.0);
    EXPECT_EQ(strip("Bass").targetLu, -5.0);
    song().setTarget(place("Bass"), std::nullopt);
    expectMoved(before, {});
    EXPECT_EQ(undoAll(), 3);
}

TEST_F(GroupEditing, ASilentTracksFaderDoesNotThrowTheOthersUp) {
    addTrack("Organ", silence(4));
    open();
    const double bassDb = strip("Bass").gainDb;
    ASSERT_LT(strip("Organ").gainDb, faderTravelDb.lowest);
    song().select({"Organ", "Bass"});
    song().setGain(place("Organ"), faderTravelDb.lowest + 1.0);
    EXPECT_NEAR(strip("Bass").gainDb, bassDb + 1.0, 1e-9);
}

TEST_F(GroupEditing, SelectedPansGetTheirDistanceBackAfterMeetingTheEnd) {
    open();
    song().enterPan(place("Gtr 2"), 0.6);
    song().select({"Gtr 1", "Gtr 2"});
    song().setPan(place("Gtr 1"), 0.8);
    EXPECT_EQ(strip("Gtr 2").pan, 1.0);
    song().setPan(place("Gtr 1"), 0.1);
    EXPECT_EQ(strip("Gtr 2").pan, 0.7);
    song().enterPan(place("Gtr 2"), -0.3);
    EXPECT_EQ(strip("Gtr 1").pan, -0.3);
    EXPECT_EQ(strip("Vox").pan, 0.0);
}

TEST_F(GroupEditing, SelectedTracksTakeTheSwitchOrRoleOfTheOneThatIsEdited) {
    open();
    song().press(place("Bass"), Switch::mute);
    song().select({"Bass", "Gtr 1"});
    for (const Switch which : {Switch::mute, Switch::solo, Switch::lock}) song().press(place("Gtr 1"), which);
    for (const char* name : {"Bass", "Gtr 1"})
        EXPECT_EQ(strip(name).on, (std::set{Switch::mute, Switch::solo, Switch::lock})) << name;
    song().setRole(place("Bass"), *findRole("piano"));
    EXPECT_EQ(strip("Gtr 1").role->name, "piano");
    EXPECT_EQ(undoAll(), 4);

    song().press(place("Vox"), Switch::mute); // It is not selected.
    EXPECT_FALSE(strip("Bass").on.contains(Switch::mute));
}

} // namespace
} // namespace poise::test
