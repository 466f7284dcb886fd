#pragma once

#include <filesystem>
#include <span>
#include <string>
#include <vector>

namespace poise {

/// An open file. Failures throw an `InputError` that names `path()`.
class File {
public:
    /// Opens a regular file for reading.
    explicit File(const std::filesystem::path& path);
    File(File&& other) noexcept;
    File& operator=(File&&) = delete;
    ~File();

    const std::filesystem::path& path() const noexcept { return path_; }
    int descriptor() const noexcept { return descriptor_; }
    int duplicateDescriptor() const; ///< For a library that will close it.
    std::size_t size() const;

    /// Returns fewer bytes than asked for only at the end of the file.
    std::size_t readAt(std::size_t offset, std::span<std::byte> bytes) const;
    std::string textAt(std::size_t offset, std::size_t count) const;
    void writeAt(std::size_t offset, std::span<const std::byte> bytes) const;

private:
    friend class PendingFile;
    File(std::filesystem::path path, int descriptor) noexcept;

    std::filesystem::path path_;
    int descriptor_;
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
    void commit();

private:
    std::filesystem::path destination_; ///< The target, with links followed.
    std::filesystem::path temporary_;   ///< Empty while the file has no name.
    File file_;
};

/// Throws an `InputError` if an output is an input, another output or a folder. Empty paths are passed over.
void requireSeparate(const std::vector<std::filesystem::path>& outputs, std::span<const std::filesystem::path> inputs);

/// Lets the process open as many files as the system allows: a mix holds every track open at once.
void raiseOpenFileLimit() noexcept;

} // namespace poise
