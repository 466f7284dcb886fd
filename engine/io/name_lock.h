#pragma once

#include <cstdint>
#include <filesystem>
#include <map>
#include <span>
#include <vector>

namespace poise {

/// A lock on the names of some files, against other threads and processes of this machine. It leaves nothing on disk,
/// ends with its process, and has no bearing on a `FolderLock`.
class NameLock {
public:
    /// Waits until it can have them all. It holds none while it waits, so two such locks cannot deadlock.
    explicit NameLock(std::span<const std::filesystem::path> files);
    NameLock(const NameLock&) = delete;
    NameLock& operator=(const NameLock&) = delete;
    ~NameLock();

    /// False if a folder cannot be read, or its file system has no locks.
    bool holdsAll() const noexcept { return holdsAll_; }

private:
    struct Folder {
        int descriptor = -1;
        std::vector<std::uint32_t> marks; ///< One for each name.
    };

    NameLock() = default;
    bool tryToTake();

    std::map<std::pair<std::uint64_t, std::uint64_t>, Folder> folders_; ///< By device and inode.
    bool holdsAll_ = true;
};

} // namespace poise
