#pragma once

#include "app/control/recovery_file.h"
#include "engine/io/file.h"

#include <functional>

namespace poise {

/// A session's file and its recovery file, on disk. It waits for the disk, so `Autosave` uses it on another thread.
class AutosaveFiles {
public:
    /// Gives a new session its name, or throws if what is there must be kept.
    using Commit = std::function<void(PendingFile)>;

    enum class SessionWrite { never, unlessEdited, always };

    struct Outcome {
        std::string failure{}; ///< Empty if all was written.
        bool sessionFailed = false;
        bool sessionIsEdited = false; ///< By somebody else, so that it was left alone.
    };

    /// It takes the session's file as it now stands for the show's own.
    explicit AutosaveFiles(std::filesystem::path session, Commit commit = {});

    const std::filesystem::path& session() const noexcept { return session_; }

    /// A kill or a power cut at any moment leaves both files whole, and the recovery file belonging to the session.
    Outcome write(Recovery recovery, SessionWrite sessionWrite);

    void removeRecovery() const;

private:
    std::filesystem::path session_;
    Commit commit_;
    std::string sessionChecksum_; ///< As the show last read or wrote it.
};

} // namespace poise
