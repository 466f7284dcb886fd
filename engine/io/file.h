#pragma once

#include <cstdint>
#include <filesystem>
#include <optional>
#include <span>
#include <string>
#include <vector>

namespace poise {

/// An open file. Failures throw an `InputError` that names `path()`.
class File {
public:
    /// Opens a regular file for reading.
    explicit File(const std::filesystem::path& path);
    File(const File& other); ///< Opens it again, with a position of its own.
    File(File&& other) noexcept;
    File& operator=(File&&) = delete;
    ~File();

    const std::filesystem::path& path() const noexcept { return path_; }
    int descriptor() const noexcept { return descriptor_; }
    int duplicateDescriptor() const; ///< For a library that will close it.
    std::size_t size() const;

    /// What a library should open to get this file, which may have no name.
    std::filesystem::path systemPath() const;

    /// Differs between files, and changes when one is written to.
    std::uint64_t fingerprint() const;

    /// Returns fewer bytes than asked for only at the end of the file.
    std::size_t readAt(std::size_t offset, std::span<std::byte> bytes) const;
    std::string textAt(std::size_t offset, std::size_t count) const;
    void writeAt(std::size_t offset, std::span<const std::byte> bytes) const;

private:
    friend class PendingFile;
    friend void writeDurably(const std::filesystem::path& path, std::size_t offset, std::string_view text);
    File(std::filesystem::path path, int descriptor) noexcept;

    std::filesystem::path path_;
    int descriptor_;
    std::filesystem::path location_; ///< Where it is on disk, if it has a name there.
};

/// A file that is written beside its target and takes the target's name only when it is whole. Without `commit` it
/// vanishes, so it also serves as scratch space.
class PendingFile {
public:
    /// Creates the target's folder if need be.
    explicit PendingFile(const std::filesystem::path& target);
    PendingFile(PendingFile&& other) noexcept;
    PendingFile& operator=(PendingFile&&) = delete;
    ~PendingFile();

    const File& file() const noexcept { return file_; }
    const std::filesystem::path& destination() const noexcept { return destination_; }

    /// For one file alone. Files that belong together go through `commitTogether`.
    void commit();

    /// Where what has been written can be opened, for as long as this lives uncommitted.
    std::filesystem::path readablePath() const { return temporary_.empty() ? file_.systemPath() : temporary_; }

    /// What has been written, for reading, under the name that errors are to give.
    File reopen(const std::filesystem::path& name) const;

private:
    friend class Replacement;

    std::filesystem::path destination_; ///< The target, with links followed.
    std::filesystem::path temporary_;   ///< Empty while the file has no name.
    File file_;
};

/// A lock that keeps other processes that ask for the same lock out of a folder, for as long as it or its process
/// lives.
class FolderLock {
public:
    /// Creates the folder if need be. `whenTaken` is the cause that the error gives if another process holds it.
    FolderLock(const std::filesystem::path& folder, std::string_view whenTaken);
    FolderLock(const FolderLock&) = delete;
    FolderLock& operator=(const FolderLock&) = delete;
    ~FolderLock();

private:
    int descriptor_;
};

/// Makes `text` all that a file holds from `offset` on, and returns only when the disk has it.
void writeDurably(const std::filesystem::path& path, std::size_t offset, std::string_view text);

[[nodiscard]] PendingFile copyOf(const File& source, const std::filesystem::path& target);

bool startsWith(const File& whole, const File& start);
bool haveSameBytes(const File& a, const File& b);

/// The way to a file from a folder. A link to a file stays a link: it is what lies in a song's folder and moves with
/// it.
std::filesystem::path pathFrom(const std::filesystem::path& folder, const std::filesystem::path& file);

/// The folder in which the user sees a file, or will. For a link, that is the folder of the link.
std::filesystem::path folderHolding(const std::filesystem::path& file);

/// The folder in which a file really lies, or will.
std::filesystem::path folderOf(const std::filesystem::path& file);

/// A name for a temporary file in the target's folder. Without a number, it is a random one.
std::filesystem::path hiddenNameBeside(const std::filesystem::path& target, std::optional<std::uint64_t> number = {});

/// Throws an `InputError` if the path is that of a folder, a device or a pipe.
void requireFileName(const std::filesystem::path& path);
/// Tries to create a file in a folder, and leaves nothing behind. Returns the `errno` of a failure, or else zero.
int errorOfCreatingIn(const std::filesystem::path& folder);

/// Lets the process open as many files as the system allows: a mix holds every track open at once.
void raiseOpenFileLimit() noexcept;

} // namespace poise
