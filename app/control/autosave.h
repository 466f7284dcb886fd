#pragma once

#include "app/control/autosave_files.h"
#include "app/control/running_show.h"

#include <future>

namespace poise {

struct AutosaveRequest {
    std::filesystem::path session; ///< The caller holds its `SessionLock`.
    bool updatesSession = false;   ///< Otherwise only the recovery file is written, until the user asks.
    bool hasTakesFolder = false;
    ShowOrigin origin{};
    AutosaveFiles::Commit commit{}; ///< It is called on another thread.
};

/// Saves a show as it goes: a change within a second, and gains that drift less often. Another thread does the
/// writing, so a slow or full disk holds up nothing. If it is destroyed with no ending, the show can be resumed.
class Autosave {
public:
    using Time = RunningShow::Time;

    /// The show must outlive it, and is warned of failures. `note` is told when the session has been saved on request
    /// or after a sound check.
    Autosave(RunningShow& running, AutosaveRequest request, Notify note);

    /// Call it about every 10 ms. It never waits.
    void service(Time now);

    /// Saves the session because the user asks. It waits for the disk for a quarter of a second at most.
    void save(Time now);

    /// Waits for what is being written, and tells how that went.
    void settle();

    // Each saves for the last time, and throws an `InputError` if the session cannot be written. A show that has had
    // neither audio nor a change leaves the files as they were.
    void end();   ///< The show is over, so the recovery file is removed.
    void pause(); ///< The next start goes on from here.

private:
    using SessionWrite = AutosaveFiles::SessionWrite;

    /// What decides whether it is time to save.
    struct State {
        std::size_t revision = 0;
        bool recordsTake = false;
        ShowProgress progress{};
    };

    State state() const;
    bool hasBegun() const;
    bool isDue(Time now) const;
    Recovery recovery() const;
    void startWriting(Time now);
    void awaitWriting(Time deadline);
    void report(const AutosaveFiles::Outcome& outcome);
    void writeLast(SessionWrite sessionWrite);
    void tellOfSave() const;

    RunningShow& running_;
    AutosaveRequest request_;
    Notify note_;
    AutosaveFiles files_;

    State saved_;
    std::vector<Scene> scenes_;     ///< As they were last saved, or opened.
    std::size_t revisionInSession_; ///< That of the show which the session file has.
    bool isNew_;                    ///< The session had no file.
    bool hasWritten_ = false, wasChecking_;
    bool isAsked_ = false, checkHasEnded_ = false; ///< Since the last write began.
    bool writesOnRequest_ = false, tellsOfWrite_ = false;
    bool isFailing_ = false, toldOfEdit_ = false;
    Time lastWrite_{}, nextLook_{};
    std::future<AutosaveFiles::Outcome> writing_; // Last, as its thread uses the rest.
};

} // namespace poise
