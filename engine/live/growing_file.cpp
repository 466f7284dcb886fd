#include "engine/live/growing_file.h"

#include "engine/support/errors.h"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

namespace poise {

GrowingFile::GrowingFile(std::filesystem::path path)
    : path_(std::move(path)), descriptor_(::open(path_.c_str(), O_CREAT | O_EXCL | O_WRONLY | O_CLOEXEC, 0666)) {
    if (descriptor_ < 0) throwSystemError(path_, "cannot create it");
}

GrowingFile::~GrowingFile() {
    ::close(descriptor_);
}

void GrowingFile::writeAt(std::size_t offset, std::span<const std::byte> bytes) const {
    for (std::size_t done = 0; done < bytes.size();) {
        const auto count = ::pwrite(descriptor_, &bytes[done], bytes.size() - done, static_cast<off_t>(offset + done));
        if (count < 0 && errno != EINTR) throwSystemError(path_, "cannot write it");
        if (count > 0) done += static_cast<std::size_t>(count);
    }
}

void GrowingFile::resize(std::size_t bytes) const {
    while (::ftruncate(descriptor_, static_cast<off_t>(bytes)) != 0)
        if (errno != EINTR) throwSystemError(path_, "cannot write it");
}

void GrowingFile::sync() const {
    // EINVAL is from a file system that cannot be asked.
    while (::fsync(descriptor_) != 0 && errno != EINVAL)
        if (errno != EINTR) throwSystemError(path_, "cannot write it");
}

bool GrowingFile::isDeleted() const noexcept {
    struct stat status {};
    // Some file systems count no links at all.
    return ::fstat(descriptor_, &status) == 0 && status.st_nlink == 0 && ::stat(path_.c_str(), &status) != 0;
}

void syncFolder(const std::filesystem::path& folder) noexcept {
    const int descriptor = ::open(folder.c_str(), O_RDONLY | O_DIRECTORY | O_CLOEXEC);
    if (descriptor < 0) return;
    ::fsync(descriptor);
    ::close(descriptor);
}

} // namespace poise
