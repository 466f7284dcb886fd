#include "engine/io/commit.h"

#include "engine/io/name_lock.h"
#include "engine/support/checksum.h"
#include "engine/support/errors.h"
#include "engine/support/held_signals.h"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>

namespace poise {

/// A replacement is one file's part in a commit. Its hidden names are gone when it is destroyed.
class Replacement {
public:
    explicit Replacement(PendingFile& pending) : pending_(pending) {}
    Replacement(const Replacement&) = delete;
    Replacement& operator=(const Replacement&) = delete;
    ~Replacement() {
        for (std::filesystem::path* name : {&pending_.temporary_, &backup_}) {
            if (!name->empty()) ::unlink(name->c_str());
            name->clear();
        }
    }

    /// Waiting for the disk is slow. It is needed where a power cut could cost the user an earlier file, and on network
    /// file systems, which have no nameless files and tell of a full disk only now.
    static void sync(std::span<PendingFile> files) {
        bool needed = false;
        for (const PendingFile& pending : files) {
            struct stat earlier {};
            const bool replaces = ::stat(pending.destination_.c_str(), &earlier) == 0;
            // Some file systems have no permissions.
            if (replaces) ::fchmod(pending.file().descriptor(), earlier.st_mode & ACCESSPERMS);
            needed = needed || replaces || !pending.temporary_.empty();
        }
        for (const PendingFile& pending : files)
            if (needed && ::fsync(pending.file().descriptor()) != 0) fail(pending);
    }

    /// A nameless file cannot be renamed, so it gets a hidden name first.
    void stage(const NameLock& lock) {
        if (!pending_.temporary_.empty()) return;
        const std::filesystem::path name = freeHiddenName("new", lock);
        const std::filesystem::path source = pending_.file().systemPath();
        if (::linkat(AT_FDCWD, source.c_str(), AT_FDCWD, name.c_str(), AT_SYMLINK_FOLLOW) != 0) fail(pending_);
        pending_.temporary_ = name;
    }

    /// This lets `undo` bring the earlier file back, where there are hard links. It also spares `rename` the slow work
    /// of freeing that file's space.
    void keepEarlierFile(const NameLock& lock) {
        const std::filesystem::path name = freeHiddenName("earlier", lock);
        if (::link(pending_.destination_.c_str(), name.c_str()) == 0)
            backup_ = name;
        else
            hasNoEarlierFile_ = errno == ENOENT;
    }

    void rename() {
        if (::rename(pending_.temporary_.c_str(), pending_.destination_.c_str()) != 0) fail(pending_);
        pending_.temporary_.clear();
    }

    void undo() const noexcept {
        if (!pending_.temporary_.empty()) return;
        if (hasNoEarlierFile_) ::unlink(pending_.destination_.c_str());
        if (!backup_.empty()) ::rename(backup_.c_str(), pending_.destination_.c_str());
    }

private:
    [[noreturn]] static void fail(const PendingFile& pending) {
        throwSystemError(pending.file().path(), "cannot write it");
    }

    /// Under the lock it is the same in every run, so each run clears away what a killed one has left.
    std::filesystem::path freeHiddenName(std::string_view purpose, const NameLock& lock) const {
        const std::filesystem::path& destination = pending_.destination_;
        const auto usual = hiddenNameBeside(destination, checksum((destination.filename() / purpose).string()));
        const bool isFree = lock.holdsAll() && (::unlink(usual.c_str()) == 0 || errno == ENOENT);
        return isFree ? usual : hiddenNameBeside(destination);
    }

    PendingFile& pending_;
    std::filesystem::path backup_;
    bool hasNoEarlierFile_ = false;
};

void commitTogether(std::span<PendingFile> files, const std::function<void()>& check,
                    std::span<const std::filesystem::path> obsolete) {
    if (files.empty()) return;
    Replacement::sync(files);
    std::vector<std::filesystem::path> names(files.size());
    std::ranges::transform(files, names.begin(), &PendingFile::destination);
    const NameLock lock(names);
    if (check) check();

    const HeldSignals held;
    std::vector<Replacement> replacements(files.begin(), files.end());
    const auto allButLast = std::span(replacements).first(files.size() - 1);
    for (Replacement& each : replacements) each.stage(lock);
    for (Replacement& each : allButLast) each.keepEarlierFile(lock);
    try {
        for (Replacement& each : allButLast) each.rename();
        for (const std::filesystem::path& path : obsolete) ::unlink(path.c_str());
        replacements.back().rename();
    } catch (const InputError&) {
        for (const Replacement& each : allButLast) each.undo();
        throw;
    }
}

void PendingFile::commit() {
    commitTogether({this, 1});
}

} // namespace poise
