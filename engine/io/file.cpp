#include "engine/io/file.h"

#include "engine/support/checksum.h"
#include "engine/support/errors.h"
#include "engine/support/system.h"

#include <fcntl.h>
#include <fmt/format.h>
#include <sys/file.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <random>
#include <utility>

namespace poise {
namespace {

namespace fs = std::filesystem;

constexpr mode_t readAndWrite = 0666;
constexpr std::size_t copyStepBytes = 1U << 18U;

struct stat statusOf(const File& file) {
    struct stat status {};
    if (::fstat(file.descriptor(), &status) != 0) throw InputError(file.path(), systemCause("cannot read it"));
    return status;
}

fs::path prepareDestination(const fs::path& target) {
    requireFileName(target);
    std::error_code error;
    fs::path destination = fs::weakly_canonical(fs::absolute(target), error);
    if (!error) fs::create_directories(destination.parent_path(), error);
    if (error) throw InputError(target, systemCause("cannot create its folder", error.value()));
    return destination;
}

/// Where the system allows, the file has no name, so that not even a kill leaves it behind.
int createBeside(const fs::path& destination, fs::path& temporary) {
    if (const int nameless = os::createNameless(destination.parent_path(), readAndWrite); nameless >= 0)
        return nameless;
    temporary = hiddenNameBeside(destination);
    return ::open(temporary.c_str(), O_CREAT | O_EXCL | O_RDWR | O_CLOEXEC, readAndWrite);
}

} // namespace

File::File(fs::path path, int descriptor) noexcept : path_(std::move(path)), descriptor_(descriptor) {}

// O_NONBLOCK, because opening a named pipe would otherwise wait for a writer.
File::File(const fs::path& path) : File(path, ::open(path.c_str(), O_RDONLY | O_CLOEXEC | O_NONBLOCK)) {
    struct stat status {};
    if (descriptor_ < 0 || ::fstat(descriptor_, &status) != 0) throwSystemError(path, "cannot open it");
    if (S_ISDIR(status.st_mode)) throw InputError(path, "it is a folder, not a file");
    if (!S_ISREG(status.st_mode)) throw InputError(path, "it is not an ordinary file");
    location_ = path;
}

File::File(const File& other) : File(other.systemPath()) {
    path_ = other.path_;
    location_ = other.location_;
}

File::File(File&& other) noexcept
    : path_(std::move(other.path_)), descriptor_(std::exchange(other.descriptor_, -1)),
      location_(std::move(other.location_)) {}

File::~File() {
    if (descriptor_ >= 0) ::close(descriptor_);
}

int File::duplicateDescriptor() const {
    const int duplicate = ::fcntl(descriptor_, F_DUPFD_CLOEXEC, 0);
    if (duplicate < 0) throwSystemError(path_, "cannot open it");
    return duplicate;
}

std::size_t File::size() const {
    return static_cast<std::size_t>(statusOf(*this).st_size);
}

fs::path File::systemPath() const {
    return location_.empty() ? os::pathOfDescriptor(descriptor_) : location_;
}

std::uint64_t File::fingerprint() const {
    const struct stat status = statusOf(*this);
    return checksum(fmt::format("{} {} {} {} {}", status.st_dev, status.st_ino, status.st_size, status.st_mtim.tv_sec,
                                status.st_mtim.tv_nsec));
}

std::size_t File::readAt(std::size_t offset, std::span<std::byte> bytes) const {
    std::size_t done = 0;
    while (done < bytes.size()) {
        const auto count = ::pread(descriptor_, &bytes[done], bytes.size() - done, static_cast<off_t>(offset + done));
        if (count == 0) break;
        if (count < 0 && errno != EINTR) throw InputError(path_, systemCause("cannot read it"));
        if (count > 0) done += static_cast<std::size_t>(count);
    }
    return done;
}

std::string File::textAt(std::size_t offset, std::size_t count) const {
    std::string text(count, '\0');
    text.resize(readAt(offset, std::as_writable_bytes(std::span(text))));
    return text;
}

void File::writeAt(std::size_t offset, std::span<const std::byte> bytes) const {
    for (std::size_t done = 0; done < bytes.size();) {
        const auto count = ::pwrite(descriptor_, &bytes[done], bytes.size() - done, static_cast<off_t>(offset + done));
        if (count < 0 && errno != EINTR) throw InputError(path_, systemCause("cannot write it"));
        if (count > 0) done += static_cast<std::size_t>(count);
    }
}

PendingFile::PendingFile(const fs::path& target)
    : destination_(prepareDestination(target)), file_(target, createBeside(destination_, temporary_)) {
    if (file_.descriptor() < 0) throwSystemError(target, "cannot write it");
}

PendingFile::PendingFile(PendingFile&& other) noexcept
    : destination_(std::move(other.destination_)), temporary_(std::exchange(other.temporary_, {})),
      file_(std::move(other.file_)) {}

PendingFile::~PendingFile() {
    if (!temporary_.empty()) ::unlink(temporary_.c_str());
}

File PendingFile::reopen(const fs::path& name) const {
    File file(readablePath());
    file.path_ = name;
    file.location_ = temporary_;
    return file;
}

FolderLock::FolderLock(const fs::path& folder, std::string_view whenTaken) {
    std::error_code error;
    fs::create_directories(folder, error);
    if (error) throw InputError(folder, systemCause("cannot create it", error.value()));
    descriptor_ = ::open(folder.c_str(), O_RDONLY | O_DIRECTORY | O_CLOEXEC);
    if (descriptor_ < 0) throw InputError(folder, systemCause("cannot open it"));
    // Any other failure means a file system without locks.
    if (::flock(descriptor_, LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK) {
        ::close(descriptor_);
        throw InputError(folder, whenTaken);
    }
}

FolderLock::~FolderLock() {
    ::close(descriptor_);
}

void writeDurably(const fs::path& path, std::size_t offset, std::string_view text) {
    const auto check = [&path](int result) {
        if (result < 0) throw InputError(path, systemCause("cannot write it"));
    };
    const File file(path, ::open(path.c_str(), O_WRONLY | O_CLOEXEC | (offset == 0 ? O_CREAT : 0), readAndWrite));
    check(file.descriptor());
    check(::ftruncate(file.descriptor(), static_cast<off_t>(offset)));
    file.writeAt(offset, std::as_bytes(std::span(text)));
    check(::fsync(file.descriptor()));
    if (offset > 0) return;
    // A new file's name is in its folder. Some file systems cannot be asked to flush that.
    const File folder(path, ::open(folderOf(path).c_str(), O_RDONLY | O_DIRECTORY | O_CLOEXEC));
    ::fsync(folder.descriptor());
}

PendingFile copyOf(const File& source, const fs::path& target) {
    PendingFile copy(target);
    std::vector<std::byte> bytes(copyStepBytes);
    for (std::size_t at = 0; at < source.size(); at += copyStepBytes)
        copy.file().writeAt(at, std::span(bytes).first(source.readAt(at, bytes)));
    return copy;
}

bool startsWith(const File& whole, const File& start) {
    const std::size_t size = start.size();
    for (std::size_t at = 0; at < size; at += copyStepBytes)
        if (!whole.textAt(at, copyStepBytes).starts_with(start.textAt(at, copyStepBytes))) return false;
    return true;
}

bool haveSameBytes(const File& a, const File& b) {
    return a.size() == b.size() && startsWith(a, b);
}

fs::path pathFrom(const fs::path& folder, const fs::path& file) {
    return (folderHolding(file) / file.filename()).lexically_proximate(folder);
}

fs::path folderHolding(const fs::path& file) {
    return fs::weakly_canonical(fs::absolute(file).parent_path());
}

fs::path folderOf(const fs::path& file) {
    return fs::weakly_canonical(fs::absolute(file)).parent_path();
}

fs::path hiddenNameBeside(const fs::path& target, std::optional<std::uint64_t> number) {
    if (std::random_device random; !number) number = std::uint64_t{random()} << 32U | random();
    return target.parent_path() / fmt::format(".poise-{:016x}.tmp", *number);
}

void requireFileName(const fs::path& path) {
    std::error_code ignored;
    const auto status = fs::status(path, ignored);
    if (fs::is_directory(status) || !path.has_filename()) throw InputError(path, "it is a folder; name a file");
    if (fs::exists(status) && !fs::is_regular_file(status)) throw InputError(path, "it is not an ordinary file");
}

int errorOfCreatingIn(const fs::path& folder) {
    fs::path temporary;
    const int descriptor = createBeside(folder / "trial", temporary);
    if (descriptor < 0) return errno;
    ::close(descriptor);
    if (!temporary.empty()) ::unlink(temporary.c_str());
    return 0;
}

void raiseOpenFileLimit() noexcept {
    if (rlimit limit{}; ::getrlimit(RLIMIT_NOFILE, &limit) == 0) {
        limit.rlim_cur = limit.rlim_max;
        ::setrlimit(RLIMIT_NOFILE, &limit);
    }
}

} // namespace poise
