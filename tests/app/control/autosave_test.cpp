#include "app/control/autosave.h"
#include "app/control/session_lock.h"
#include "engine/job/job.h"
#include "engine/session/session_file.h"
#include "tests/helpers/files.h"
#include "tests/helpers/stage.h"

#include <gmock/gmock.h>

namespace poise::test {
namespace {

using namespace std::chrono_literals;
using testing::ElementsAre;
using testing::HasSubstr;

/// A checked show of two channels, whose clock the test turns.
class Autosaving : public testing::Test {
protected:
    void start(bool updatesSession, AutosaveFiles::Commit commit = {}) {
        const Notify note = [this](const std::string& message) { notes.push_back(message); };
        autosave.emplace(running, AutosaveRequest{file, updatesSession, false, {}, std::move(commit)}, note);
    }

    /// Lets time pass, and returns how often the recovery file was written.
    int pass(std::chrono::milliseconds time) {
        int writes = 0;
        for (const Autosave::Time end = now + time; now < end; now += 10ms) {
            const auto before = fingerprint();
            autosave->service(now);
            autosave->settle();
            writes += fingerprint() != before ? 1 : 0;
        }
        return writes;
    }

    std::uint64_t fingerprint() const {
        return fs::is_regular_file(recoveryFile) ? File(recoveryFile).fingerprint() : 0;
    }

    Recovery recovered() const { return parseRecovery(readBytes(recoveryFile), recoveryFile); }

    Session saved() const {
        Job job(1);
        return loadSession(file, MissingFiles::areAllowed, job);
    }

    static Audio band(double bassDb) { return {{noise(1, -24, 1), noise(1, -30 + bassDb, 2)}}; }

    Scratch folder;
    fs::path file = folder / "gig.poise", recoveryFile = folder / "gig.poise.recovery";
    std::vector<std::string> warnings, notes;
    RunningShow running{std::make_unique<Show>(checkedSession({"Vox", "Bass"}, band(0))),
                        [this](const std::string& message) { warnings.push_back(message); }};
    Show& show = running.show();
    std::optional<Autosave> autosave;
    Autosave::Time now = Autosave::Time() + 1h;
};

TEST_F(Autosaving, WritesAChangeWithinASecondAndNothingWhileIdle) {
    start(true);
    EXPECT_EQ(pass(20s), 1);
    show.setTarget(0, 1, -4.0);
    show.setFrozen(true);
    EXPECT_EQ(pass(1s), 1);
    EXPECT_EQ(saved().track("Bass").targetLu, -4.0);
    EXPECT_TRUE(recovered().progress.frozen);
    EXPECT_EQ(pass(20s), 0);
    autosave->end();
    EXPECT_FALSE(fs::exists(recoveryFile));
}

TEST_F(Autosaving, ANewShowGoesOnWithTheRiddenGains) {
    start(true);
    play(show, band(0));
    const double restDb = show.readings().channels[1].gainDb();
    int writes = 0;
    for (int second = 0; second < 30; ++second) {
        play(show, band(8));
        writes += pass(1s);
    }
    EXPECT_LE(writes, 15) << "one for each decibel of the ride, and a few more";
    ASSERT_LT(show.readings().channels[1].gainDb(), restDb - 3.0);

    // The second is of a show that crashed again while it waited for its device.
    const Recovery recovery = recovered();
    Show waiting(recovery.session, recovery.progress);
    Show resumed(waiting.snapshot(), waiting.progress());
    const Played after = play(resumed, band(8));
    for (std::size_t i = 0; i < 2; ++i) {
        EXPECT_NEAR(after.gainSpan(i, 0.0, 0.9).first, show.readings().channels[i].gainDb(), 0.5);
        EXPECT_NEAR(after.gainSpan(i, 0.0, 0.9).second, show.readings().channels[i].gainDb(), 0.5);
    }
    EXPECT_NEAR(saved().track("Bass").gainDb, restDb, 0.1) << "the session has the fader at rest";
}

TEST_F(Autosaving, RewritesAnOpenedSessionOnlyOnRequest) {
    writeBytes(file, "as it was opened");
    start(false);
    show.setTarget(0, 1, -4.0);
    pass(1s);
    autosave->pause();
    EXPECT_EQ(readBytes(file), "as it was opened");
    EXPECT_EQ(recovered().session.track("Bass").targetLu, -4.0);

    autosave->save(now);
    autosave->settle();
    EXPECT_EQ(saved().track("Bass").targetLu, -4.0);
    EXPECT_THAT(recovered().sessionChecksums, testing::Contains(checksumOfFile(file)));
    EXPECT_THAT(notes, ElementsAre(HasSubstr("saved the session as")));
}

TEST_F(Autosaving, LeavesAnEarlierSessionAloneUntilTheShowBegins) {
    writeBytes(file, "last week's");
    start(true);
    EXPECT_EQ(pass(5s), 0);
    autosave->end();
    EXPECT_EQ(readBytes(file), "last week's");
}

TEST_F(Autosaving, KeepsAnEditThatIsMadeDuringTheShow) {
    start(true);
    pass(1s);
    writeBytes(file, "edited");
    for (const double db : {-1.0, -2.0}) {
        show.setMaster(0, db);
        pass(1s);
    }
    autosave->pause();
    EXPECT_EQ(readBytes(file), "edited");
    EXPECT_THAT(recovered().sessionChecksums, testing::Not(testing::Contains(checksumOfFile(file))));
    EXPECT_THAT(warnings, ElementsAre(HasSubstr("has been changed outside Poise")));
}

TEST_F(Autosaving, TellsOnceOfADiskThatFailsAndTriesAgain) {
    fs::create_directory(recoveryFile);
    start(true);
    pass(10s);
    EXPECT_THAT(warnings, ElementsAre(HasSubstr("gig.poise.recovery: it is a folder")));
    EXPECT_TRUE(fs::exists(file));
    fs::remove(recoveryFile);
    EXPECT_EQ(pass(3s), 1);
    EXPECT_THAT(warnings, ElementsAre(testing::_, "Poise can save the show again"));
}

TEST_F(Autosaving, KeepsTheRecoveryFileIfTheLastSaveFails) {
    start(true, [](PendingFile) { throw InputError("the disk is full"); });
    EXPECT_EQ(errorOf([this] { autosave->end(); }), "the disk is full");
    EXPECT_EQ(recovered().session.tracks.size(), 2U);
}

TEST_F(Autosaving, NeverWaitsForADiskThatHasStalled) {
    std::promise<void> disk;
    const std::shared_future<void> answers = disk.get_future().share();
    start(true, [answers](PendingFile pending) {
        EXPECT_EQ(answers.wait_for(60s), std::future_status::ready) << "the show waited for this write";
        pending.commit();
    });
    for (int second = 1; second <= 10; ++second) {
        show.setMaster(0, -second);
        autosave->service(now += 1s);
    }
    autosave->save(now);
    disk.set_value();
    autosave->settle();
    EXPECT_EQ(saved().mainMix.masterDb, -10.0);
}

TEST(SessionLock, KeepsASecondShowOffOneSessionOnly) {
    const Scratch folder;
    std::optional<SessionLock> first(folder / "new/gig.poise");
    EXPECT_TRUE(first->isHeld());
    EXPECT_FALSE(SessionLock(folder / "new/../new/gig.poise").isHeld());
    EXPECT_TRUE(SessionLock(folder / "new/other.poise").isHeld());
    first.reset();
    EXPECT_TRUE(SessionLock(folder / "new/gig.poise").isHeld());
}

} // namespace
} // namespace poise::test
