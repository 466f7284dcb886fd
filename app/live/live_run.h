#pragma once

#include "app/control/autosave.h"
#include "app/control/session_lock.h"
#include "app/live/earlier_show.h"
#include "app/live/screen.h"

namespace poise::cli {

/// One run of `poise live`. All but the audio and the writing of files happens on its thread.
class LiveRun {
public:
    /// Starts the show, or resumes it. The options must outlive it.
    LiveRun(const LiveFlags& options, Output output);
    LiveRun(const LiveRun&) = delete;
    LiveRun& operator=(const LiveRun&) = delete;
    ~LiveRun();

    /// Mixes until it is asked to stop, saves, and prints how the show stood.
    void run();

private:
    using Time = Rig::Time;

    void claimSession();
    void openShow();
    std::unique_ptr<DeskLink> askDesk(const Sockets& inputs);
    std::unique_ptr<Show> startShow(Session session, DeskLink* desk);
    void checkFiles();
    bool addOutput(const std::filesystem::path& path, OutputKind kind);
    void openOsc();
    void openWeb(Time now);
    void printNewLinks();
    RigRequest rigRequest();
    void startAudio();
    void startSaving();
    void service(Time now);
    void report();
    void warn(const std::string& message);

    bool isUnattended() const noexcept { return options_.waits || !options_.web.empty(); }
    bool waits() const noexcept { return isUnattended() || earlier_.wasInterrupted; }
    bool hasSessionFile() const noexcept { return lock_ && lock_->isHeld(); }
    DeskFaderDb deskFaderDb() const;

    const LiveFlags& options_;
    Output output_;
    bool hasView_;
    Screen screen_;
    Notify warn_ = [this](const std::string& message) { warn(message); };
    std::unique_ptr<SessionLock> lock_;
    EarlierShow earlier_;
    std::unique_ptr<RunningShow> running_; ///< Null until the show is open.
    OutputGuard guard_{options_.overwrite};
    std::filesystem::path recording_; ///< Of the mix alone.
    std::unique_ptr<Autosave> autosave_;
    bool hasTakesFolder_ = false;
    std::string printedUrl_;
    Time nextWebAttempt_{};
};

} // namespace poise::cli
