#pragma once

#include "engine/io/file.h"
#include "engine/session/session.h"

namespace poise {

/// Work that a window had not saved when it died.
struct UnsavedWork {
    std::filesystem::path copy; ///< A session.
    std::string title;
    std::filesystem::path file; ///< Where it was last saved, or empty.
};

/// The recent files and the unsaved work that the app keeps from one run to the next, in a folder of its own. Several
/// windows may share it.
class AppState {
public:
    /// `$XDG_STATE_HOME/poise`, or `~/.local/state/poise`.
    static std::filesystem::path usualFolder();

    explicit AppState(std::filesystem::path folder);

    const std::filesystem::path& folder() const noexcept { return folder_; }

    /// The newest first, and only those that are still there.
    std::vector<std::filesystem::path> recent() const;
    void noteRecent(const std::filesystem::path& path) const;

    /// Keeps a copy of this window's unsaved work. Other windows see it only once this one has died.
    void keep(const Session& session, const std::string& title, const std::filesystem::path& file);
    void dropKept();

    std::optional<UnsavedWork> findRecovery() const;
    static void discard(const UnsavedWork& recovery);

private:
    std::filesystem::path folder_, copy_;
    std::optional<File> lock_; ///< The system lets go of it however the program ends.
};

} // namespace poise
