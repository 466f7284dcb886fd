#pragma once

#include <filesystem>

namespace poise {

/// A running show's claim on its session's file, against other shows of this machine. It leaves nothing on disk, and
/// ends with its process, however that ends.
class SessionLock {
public:
    /// It waits a second at most, for a show that has just been killed. Where the file system has no locks, or the
    /// folder cannot be made, it counts as held.
    explicit SessionLock(const std::filesystem::path& session);
    SessionLock(const SessionLock&) = delete;
    SessionLock& operator=(const SessionLock&) = delete;
    ~SessionLock();

    /// False if another show has the session.
    bool isHeld() const noexcept { return held_; }

private:
    int folder_ = -1;
    bool held_ = false;
};

} // namespace poise
