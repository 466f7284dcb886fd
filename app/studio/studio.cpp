#include "app/studio/studio.h"

#include "engine/demo/demo_song.h"
#include "engine/import/import.h"
#include "engine/import/relink_folder.h"
#include "engine/io/archive.h"
#include "engine/job/job.h"
#include "engine/listening/stimuli/make.h"
#include "engine/session/session_file.h"
#include "engine/support/names.h"

#include <fmt/format.h>

namespace poise {
namespace {

namespace fs = std::filesystem;

bool isForStage(const Session& session) {
    return std::ranges::none_of(session.tracks, [](const Track& track) { return track.channel.inputs.empty(); });
}

} // namespace

struct Studio::Loaded {
    Session session;
    std::string title;
    fs::path file;
    fs::path recent; ///< What to remember it by. Empty for nothing.
    bool unsaved = false;
    std::optional<UnsavedWork> recovery;
    Warnings warnings{};
    std::shared_ptr<Caches> caches{};
};

Studio::Studio(fs::path stateFolder, DeviceOpener opener)
    : appState(stateFolder), stage(stateFolder, errorNoter()), opener_(std::move(opener)),
      stageState_(std::move(stateFolder)) {
    stage.saveTo = [this](const fs::path& path) { write(path, Page::live); };
}

Notify Studio::errorNoter() {
    return [this](const std::string& message) { notice = Notice{message}; };
}

bool Studio::attempt(const std::function<void()>& action) {
    try {
        action();
        return true;
    } catch (const ProtectedFile& refusal) {
        notice = Notice{refusal.reason + "; move it, or choose another name"};
        return false;
    } catch (const std::exception& error) {
        notice = Notice{error.what()};
        return false;
    }
}

void Studio::open(std::vector<fs::path> inputs) {
    // A desktop's file dialogue may change the working folder.
    std::error_code ignored;
    for (fs::path& input : inputs) input = fs::absolute(input, ignored);
    startOpening([inputs](JobContext& job) {
        Loaded loaded;
        if (inputs.size() == 1) loaded.recent = inputs.front();
        loaded.session = openWithOptions(inputs, {}, job,
                                         {.splitsTalkersInAnyMode = true, .missingFiles = MissingFiles::areAllowed});
        if (isSessionFile(inputs.front()))
            loaded.file = inputs.front();
        else if (!loaded.session.project) // A copy of a project could hold none of the finishing.
            loaded.session.finishing = Finishing::all();
        loaded.title = songNameOf(inputs, loaded.session);
        return loaded;
    });
}

Page Studio::pageFor(const std::vector<fs::path>& inputs) {
    try {
        Job toldLater(1);
        const bool live = isSessionFile(inputs.front()) &&
                          isForStage(loadSession(inputs.front(), MissingFiles::areAllowed, toldLater));
        return live ? Page::live : Page::stems;
    } catch (const std::runtime_error&) {
        return Page::stems; // Opening it will tell what is wrong.
    }
}

void Studio::openDemo() {
    startOpening([folder = appState.folder() / "demo"](JobContext& job) {
        Loaded loaded;
        loaded.title = "Poise demo";
        loaded.session = importTracks(demo::writeSong(folder), {}, job);
        loaded.session.finishing = Finishing::all();
        return loaded;
    });
}

void Studio::relink(const fs::path& folder) {
    if (!unlinked) return;
    startOpening([lost = *std::exchange(unlinked, {}), folder](JobContext& job) {
        Loaded loaded{lost.session, lost.title, lost.file, lost.file, true, lost.recovery};
        relinkFrom(folder, loaded.session, job);
        // What a project plays depends on the channels and the lengths of its files, so it is read again.
        if (const auto project = loaded.session.project; project && lost.file.empty() && !lost.recovery)
            loaded.session = openWithOptions(
                {&project->file, 1}, {}, job,
                {.missingFiles = MissingFiles::areAllowed, .relinkedFiles = foundFilesOf(loaded.session, job.caches)});
        return loaded;
    });
}

void Studio::recover(const UnsavedWork& recovery) {
    startOpening([recovery](JobContext& job) {
        Loaded loaded{{}, recovery.title, recovery.file, {}, true, recovery};
        loaded.session = loadSession(recovery.copy, MissingFiles::areAllowed, job);
        return loaded;
    });
}

void Studio::startOpening(std::function<Loaded(JobContext&)> load) {
    notice.reset();
    const auto caches = makeCaches();
    opening_.start(caches, [this, caches, load = std::move(load)](JobContext& job) -> Background::Outcome {
        Loaded loaded = load(job);
        loaded.warnings = job.warnings;
        loaded.caches = caches;
        if (isForStage(loaded.session)) return [this, loaded] { finishOpening(loaded, nullptr); };
        if (auto missing = missingFilesOf(loaded.session, job.caches); !missing.empty())
            return [this, loaded, missing] {
                unlinked = Unlinked{missing, loaded.session, loaded.file, loaded.title, loaded.recovery};
            };
        return
            [this, loaded, solved = solveForPreview(loaded.session, nullptr, job)] { finishOpening(loaded, solved); };
    });
}

void Studio::finishOpening(const Loaded& loaded, const std::shared_ptr<const SolvedMix>& solved) {
    if (solved) {
        song = std::make_shared<Song>(solved, loaded.caches, loaded.title, opener_, errorNoter());
        song->file = loaded.file;
        song->warnings = loaded.warnings;
        if (loaded.unsaved) song->history.markUnsaved();
        appState.dropKept();
        keptSongRevision_ = SIZE_MAX;
    } else {
        stage.open(loaded.session, loaded.file);
        if (loaded.unsaved) stage.markUnsaved();
        dropKeptShow();
    }
    page = solved ? Page::stems : Page::live;
    keepUnsavedWork();
    if (loaded.recovery) {
        awaitKeptShow();
        AppState::discard(*loaded.recovery);
    }
    if (!loaded.recent.empty()) appState.noteRecent(loaded.recent);
}

bool Studio::save(const fs::path& path, Page which) {
    return attempt([&] { write(path, which); });
}

void Studio::write(const fs::path& path, Page which) {
    const Session session = which == Page::live ? stage.snapshot() : song->session();
    OutputGuard guard = guardFor(session, {}, Overwrite::whatIsSafe);
    guard.add(path, OutputKind::session);
    guard.commit(saveSession(session, path));
    if (which == Page::live) {
        stage.markSaved(path);
        dropKeptShow();
    } else {
        song->file = path;
        song->title = path.stem().string();
        song->history.markSaved();
        appState.dropKept();
    }
    appState.noteRecent(path);
}

void Studio::exportSong(const Delivery& delivery) {
    notice.reset();
    // It starts from the session alone, as the command line does, so that both write the same bytes.
    exporting_.start(song->preview.caches(),
                     [this, delivery, session = song->session(), made = std::weak_ptr(song)](JobContext& job) {
                         deliver(session, delivery, job);
                         return [this, folder = delivery.mix.parent_path(), warnings = job.warnings, made] {
                             if (const auto still = made.lock()) still->addWarnings(warnings);
                             notice = Notice{"Exported to " + folder.string(), false};
                         };
                     });
}

void Studio::makeListeningTest(const fs::path& parent) {
    notice.reset();
    exporting_.start(song->preview.caches(), [this, parent, session = song->session(), title = song->title,
                                              made = std::weak_ptr(song)](JobContext& job) {
        const std::string name = slugOf(title, "song") + "-test";
        fs::path folder = parent / name;
        for (int n = 2; exists(folder) && !is_empty(folder); ++n) folder = parent / (name + "-" + std::to_string(n));
        listening::makeSessionTest(session, title, folder, job);
        return [this, folder, warnings = job.warnings, made] {
            if (const auto still = made.lock()) still->addWarnings(warnings);
            notice = Notice{"The test is ready for poise listen serve, in " + folder.string(), false};
        };
    });
}

bool Studio::unsaved(Page which) const noexcept {
    return which == Page::live ? stage.unsaved() : song && song->history.unsaved();
}

fs::path Studio::file() const {
    if (page == Page::live) return stage.file();
    return song ? song->file : fs::path();
}

fs::path Studio::homeFolder() const {
    if (!file().empty()) return file().parent_path();
    const char* home = std::getenv("HOME");
    fs::path fallback = home ? home : "/";
    if (page == Page::live || !song) return fallback;
    try {
        if (const auto& project = song->session().project) return folderOf(fileOnDisk(project->file));
        fs::path folder = folderOf(fileOnDisk(song->session().tracks.front().source.firstFile()));
        return folder.parent_path() == fs::weakly_canonical(appState.folder()) ? fallback : folder;
    } catch (const std::runtime_error&) {
        return fallback; // Its disk has gone.
    }
}

void Studio::close() {
    appState.dropKept();
    dropKeptShow();
}

void Studio::poll(MixPreview::Time now) {
    attempt([this] { opening_.poll(); });
    attempt([this] { exporting_.poll(); });
    if (song) song->poll(now);
    stage.poll(now);
    withdrawOldDeskFailure();
    if (now < nextKeeping_) return;
    nextKeeping_ = now + std::chrono::seconds(2);
    attempt([this] { keepUnsavedWork(); });
}

/// It would otherwise stay in sight beside a desk that has since answered.
void Studio::withdrawOldDeskFailure() {
    if (deskFailure_ == stage.deskFailure()) return;
    if (notice && notice->text == deskFailure_) notice.reset();
    deskFailure_ = stage.deskFailure();
}

void Studio::keepUnsavedWork() {
    if (song && std::exchange(keptSongRevision_, song->revision()) != song->revision()) {
        if (unsaved(Page::stems))
            appState.keep(song->session(), song->title, song->file);
        else
            appState.dropKept();
    }
    keepUnsavedShow();
}

/// Another thread writes it, as a desk and the phones must not wait for a disk that a recording keeps busy.
void Studio::keepUnsavedShow() {
    if (keepingShow_.valid() && keepingShow_.wait_for(std::chrono::seconds(0)) != std::future_status::ready) return;
    awaitKeptShow();
    if (std::exchange(keptStageRevision_, stage.revision()) == stage.revision() || !unsaved(Page::live)) return;
    keepingShow_ = std::async(std::launch::async, [this, session = stage.snapshot(), file = stage.file()] {
        stageState_.keep(session, "Live show", file);
    });
}

/// It throws if the copy could not be written.
void Studio::awaitKeptShow() {
    if (keepingShow_.valid()) keepingShow_.get();
}

void Studio::dropKeptShow() {
    keepingShow_ = {}; // This waits for it. Whether it failed no longer matters.
    stageState_.dropKept();
}

} // namespace poise
