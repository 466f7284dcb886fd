#pragma once

#include <filesystem>
#include <span>

namespace poise {

/// A new file that has its name while it is being written, so that it outlives a crash. Failures throw an `InputError`.
class GrowingFile {
public:
    /// It never replaces a file.
    explicit GrowingFile(std::filesystem::path path);
    GrowingFile(const GrowingFile&) = delete;
    GrowingFile& operator=(const GrowingFile&) = delete;
    ~GrowingFile();

    // What either leaves unwritten reads as zeros.
    void writeAt(std::size_t offset, std::span<const std::byte> bytes) const;
    void resize(std::size_t bytes) const;

    /// Returns when the disk has all that was written before. Another thread may go on writing meanwhile.
    void sync() const;

    bool isDeleted() const noexcept;

private:
    std::filesystem::path path_;
    int descriptor_;
};

/// Returns when the disk has the names in a folder, if its file system can be asked for that.
void syncFolder(const std::filesystem::path& folder) noexcept;

} // namespace poise
