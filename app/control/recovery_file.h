#pragma once

#include "engine/live/show_progress.h"
#include "engine/session/session.h"

/// The file from which a show comes back after a crash. docs/unattended.md describes it.
namespace poise {

/// How a show was started, by which a later start is known to be of the same show.
struct ShowOrigin {
    std::vector<std::string> flags{}; ///< Those that shaped its session, such as "--target Vox=2".
    std::string openedChecksum{};     ///< Of the session that it opened, if it saves to another.
};

struct Recovery {
    Session session;
    ShowProgress progress;
    std::optional<bool> recordsTake{}; ///< Empty if the show has no folder for takes.
    ShowOrigin origin{};

    /// Of the session's own file: as it was, and as it was about to be written. Any other text is somebody's edit.
    std::vector<std::string> sessionChecksums{};
};

/// It lies beside the session.
std::filesystem::path recoveryFileOf(const std::filesystem::path& session);

std::string checksumOfText(std::string_view text);

/// Empty if there is no such file, or if it cannot be read.
std::string checksumOfFile(const std::filesystem::path& path);

std::string recoveryText(const Recovery& recovery, const std::filesystem::path& path);

/// Throws an `InputError` unless a show can go on from it. Its tracks are in the order of their inputs.
Recovery parseRecovery(const std::string& text, const std::filesystem::path& path);

} // namespace poise
