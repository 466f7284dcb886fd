#include "engine/io/zip/zip_writer.h"
#include "tests/app/studio/studio_fixture.h"

namespace poise::test {
namespace {

using testing::ElementsAre;

TEST_F(StudioTest, EveryExportHasTheCommandLinesBytes) {
    open();
    song().setMode(MixMode::ride);
    song().setTarget(place("Vox"), -2.0);
    song().setGain(place("Gtr 1"), -9.0);
    song().press(place("Bass"), Switch::mute);
    ASSERT_TRUE(studio->save(folder / "a.poise", Page::stems));
    using enum Extra;
    studio->exportSong(
        deliveryFor({folder / "out", "a", ".mp3", {stems, reaper, dawProject, audacity, faderSheet, moves, report}},
                    song().session()));
    settle();
    EXPECT_THAT(notice(), HasSubstr("Exported"));
    fs::rename(folder / "out", folder / "app");

    runJson({"mix", "a.poise", "-o", "out/a-mix.mp3", "--stems", "out/a-stems", "--moves", "out/a-moves.csv",
             "--report", "out/a.html", "--export", "out/a.rpp", "--export", "out/a.dawproject", "--export", "out/a.lof",
             "--export", "out/a.csv"});
    int compared = 0;
    for (const auto& entry : fs::recursive_directory_iterator(folder / "out")) {
        if (entry.is_directory()) continue;
        EXPECT_TRUE(readBytes(entry) == readBytes(folder / "app" / entry.path().lexically_relative(folder / "out")))
            << entry;
        ++compared;
    }
    EXPECT_EQ(compared, 11);
}

TEST_F(StudioTest, AnInstrumentalsGroupStemsHaveTheCommandLinesBytes) {
    open();
    song().setGroupNudge(Group::bass, 2.0);
    song().pressGroup(Group::leadVocal, Switch::mute);
    song().apply({.keepsMaster = true});
    const Delivery delivery = deliveryFor({folder / "out", "a", ".wav", {Extra::groupStems}}, song().session());
    studio->exportSong(delivery);
    settle();
    EXPECT_THAT(filesReplacedBy(delivery), ElementsAre(folder / "out/a-mix.wav", folder / "out/a-groups"));

    mix({"--nudge", "bass=2", "--mute", "Vox", "--keep-master", "--group-stems", "groups"});
    EXPECT_TRUE(readBytes(folder / "out/a-mix.wav") == readBytes(folder / "mix.wav"));
    EXPECT_TRUE(readBytes(folder / "out/a-groups/bass.wav") == readBytes(folder / "groups/bass.wav"));
}

TEST_F(StudioTest, ASongOutlivesAChangeOfWorkingFolderAndItsStemsAreNotReplacedUnasked) {
    const fs::path before = fs::current_path();
    fs::current_path(folder.path());
    studio->open({"song"});
    fs::current_path(before);
    settle();
    ASSERT_TRUE(studio->song);
    studio->exportSong(deliveryFor({folder.path(), "a", ".wav", {Extra::stems}}, song().session()));
    settle();
    EXPECT_THAT(filesReplacedBy(deliveryFor({folder.path(), "a", ".flac", {Extra::stems}}, song().session())),
                ElementsAre(folder / "a-stems"));
}

TEST_F(StudioTest, ARecoveryThatNeededRelinkingIsNotOfferedAgain) {
    open();
    song().setTarget(place("Vox"), 1.0);
    studio->poll(now += std::chrono::seconds(3));
    restart();
    fs::rename(folder / "song", folder / "moved");
    studio->recover(studio->appState.findRecovery().value());
    settle();
    studio->relink(folder / "moved");
    settle();
    EXPECT_EQ(strip("Vox").targetLu, 1.0);
    EXPECT_FALSE(studio->appState.findRecovery());
}

TEST_F(StudioTest, AFailedOrCancelledOpeningKeepsWhatIsOpen) {
    open();
    writeBytes(folder / "bad/Vox.wav", "not audio");
    open("bad");
    EXPECT_THAT(notice(), HasSubstr("Vox.wav: it is not audio"));
    studio->openDemo();
    EXPECT_TRUE(studio->activity());
    studio->cancel();
    settle();
    EXPECT_EQ(song().title, "song");
}

TEST_F(StudioTest, TalkersOnTheSidesOfOneFileGetAStripEach) {
    const Samples first = joined({noise(2, -20, 1), silence(2)});
    const Samples second = joined({silence(2), noise(2, -35, 2)});
    open(writeAudio(folder / "ZOOM0001.wav", {{first, second}}));
    EXPECT_EQ(song().strips().size(), 2U);
}

TEST_F(StudioTest, UnsavedWorkIsRecoveredAfterACrashAndOnlyThen) {
    open();
    studio->save(folder / "a.poise", Page::stems);
    song().setTarget(place("Vox"), 1.0);
    studio->poll(now += std::chrono::seconds(3));
    EXPECT_FALSE(AppState(folder / "state").findRecovery()) << "its window is still open";

    restart();
    studio->recover(studio->appState.findRecovery().value());
    settle();
    EXPECT_EQ(strip("Vox").targetLu, 1.0);
    EXPECT_EQ(song().file, folder / "a.poise");
    EXPECT_TRUE(studio->unsaved(Page::stems));
    studio->close();
    restart();
    EXPECT_FALSE(studio->appState.findRecovery());
    EXPECT_THAT(studio->appState.recent(), ElementsAre(folder / "a.poise", folder / "song"));
}

TEST_F(StudioTest, MovedFilesAreRelinkedByName) {
    const Report expected = mix({"--save", "a.poise"});
    fs::create_directories(folder / "far/away");
    fs::rename(folder / "song", folder / "far/away/song");
    writeAudio(folder / "far/other/Vox.wav", mono(silence(1)));
    open("a.poise");
    ASSERT_EQ(studio->unlinked.value().missing.size(), 4U);
    studio->relink(folder / "far");
    settle();
    ASSERT_FALSE(studio->unlinked);
    EXPECT_NEAR(*strip("Vox").achievedLu, expected.track("Vox").at("achieved_lu"), 0.001);
    EXPECT_TRUE(studio->unsaved(Page::stems));
}

TEST_F(StudioTest, AProjectIsRelinkedHeardAsItIsAndCopied) {
    const auto track = [](const std::string& name, const std::string& more) {
        return "<TRACK\nNAME " + name + "\nVOLPAN 0.5 0\n" + more +
               "<ITEM\nLENGTH 6\nLOOP 1\n<SOURCE WAVE\nFILE /old/" + name + ".wav\n>\n>\n>\n";
    };
    const std::string text =
        "<REAPER_PROJECT\n" + track("Bass", "") + track("Vox", "<FXCHAIN\n<JS gate\n>\n>\n") + ">\n";
    studio->open({writeBytes(folder / "daw/a.rpp", text)});
    settle();
    ASSERT_EQ(studio->unlinked.value().missing.size(), 2U);
    studio->relink(folder / "song");
    settle();
    ASSERT_TRUE(studio->song) << notice();
    EXPECT_EQ(song().preview.solved()->seconds(), 6.0) << "the loops of 4 s were not read again";
    EXPECT_EQ(song().session().finishing, Finishing{});
    EXPECT_EQ(strip("Vox").remark, "uncertain");
    EXPECT_EQ(strip("Vox").caveat, "Poise cannot hear a plug-in (gate)");
    EXPECT_EQ(strip("Bass").caveat, "");

    song().edit([](Session& session) { session.track("Bass").muted = true; });
    settle();
    studio->exportSong(deliveryFor({studio->homeFolder(), song().title, ".wav", {Extra::reaper}}, song().session()));
    settle();
    EXPECT_EQ(readBytes(folder / "daw/a.rpp"), text);
    EXPECT_THAT(readBytes(folder / "daw/a-balanced.rpp"), HasSubstr("<JS gate"));
    EXPECT_THAT(withAdvice(song().allWarnings()), testing::Contains(HasSubstr("it lacks the mute of \"Bass\"")));
}

TEST_F(StudioTest, AStageIsPatchedNamedSavedAndOpenedAgain) {
    Stage& stage = studio->stage;
    stage.rename(1, "Lead Vox");
    stage.setInputs("2-4, 9+10");
    stage.rename(1, "Lead Vox");
    EXPECT_THAT(notice(), HasSubstr("another channel"));
    stage.setInputs("2,2");
    EXPECT_THAT(notice(), HasSubstr("input 2 is used twice"));
    stage.setGain(3, -7.0);
    stage.setTarget(0, 500.0);
    ASSERT_TRUE(studio->save(folder / "gig.poise", Page::live));

    restart();
    open("gig.poise");
    EXPECT_EQ(studio->page, Page::live);
    EXPECT_EQ(studio->stage.inputs(), "2-4,9+10");
    const auto strips = studio->stage.strips();
    EXPECT_EQ(strips[0].role->name, "lead_vocal");
    EXPECT_THAT(strips[3].on, ElementsAre(Switch::manual));
    EXPECT_EQ(strips[3].gainDb, -7.0);
}

TEST_F(StudioTest, AnExportKeepsAnEditedProjectUnlessItIsForced) {
    open();
    Delivery delivery = deliveryFor({folder.path(), "take", ".wav", {Extra::reaper}}, song().session());
    studio->exportSong(delivery);
    settle();
    EXPECT_EQ(dangerOf(delivery, song().session()), "");

    const std::string edited = readBytes(folder / "take.rpp") + "<TRACK\n";
    writeBytes(folder / "take.rpp", edited);
    EXPECT_THAT(dangerOf(delivery, song().session()), HasSubstr("take.rpp: this project has been edited"));
    studio->exportSong(delivery);
    settle();
    EXPECT_THAT(notice(), testing::AllOf(HasSubstr("has been edited"), testing::Not(HasSubstr("--force"))));
    EXPECT_EQ(readBytes(folder / "take.rpp"), edited);

    delivery.overwrite = Overwrite::forced;
    studio->exportSong(delivery);
    settle();
    EXPECT_NE(readBytes(folder / "take.rpp"), edited);
}

TEST_F(StudioTest, ScratchSpaceGoesWithTheSongThatNeededIt) {
    const File vox(folder / "song/Vox.wav");
    zipFile(folder / "song.zip", std::vector<ZipMember>{{.name = "Vox.wav", .file = &vox}}).commit();
    const std::size_t before = namelessFilesOpen();
    open("song.zip");
    song().press(place("Vox"), Switch::delimit);
    settle();
    EXPECT_EQ(namelessFilesOpen(), before + 2); // The member, and its de-limiter's gain.

    open("song");
    EXPECT_TRUE(eventually([before] { return namelessFilesOpen() == before; }));
}

} // namespace
} // namespace poise::test
