#include "engine/support/system.h"

#include <dlfcn.h>
#include <fcntl.h>
#include <linux/magic.h>
#include <sched.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/vfs.h>
#include <unistd.h>

#include <csignal>
#include <string>
#include <thread>

namespace poise::os {
namespace {

/// A mark is a lock for reading on one byte, which is the only such lock that a folder can have. It belongs to the open
/// file and not to the process, so that threads see each other's. No bytes means all.
struct flock lockOf(short type, off_t first, off_t bytes) noexcept {
    struct flock lock {};
    lock.l_type = type;
    lock.l_whence = SEEK_SET;
    lock.l_start = first;
    lock.l_len = bytes;
    return lock;
}

} // namespace

std::size_t usableCores() noexcept {
    if (cpu_set_t allowed; ::sched_getaffinity(0, sizeof allowed, &allowed) == 0)
        return static_cast<std::size_t>(CPU_COUNT(&allowed));
    return std::max(std::thread::hardware_concurrency(), 1U);
}

std::filesystem::path programPath() {
    return std::filesystem::read_symlink("/proc/self/exe");
}

void lowerThreadPriority() noexcept {
    constexpr int low = 10;
    ::setpriority(PRIO_PROCESS, static_cast<id_t>(::gettid()), low);
}

void endWithParent() noexcept {
    // Not SIGTERM, which whoever started the parent may have chosen to ignore.
    std::signal(SIGPIPE, SIG_DFL);
    sigset_t one;
    ::sigemptyset(&one);
    ::sigaddset(&one, SIGPIPE);
    ::sigprocmask(SIG_UNBLOCK, &one, nullptr);
    ::prctl(PR_SET_PDEATHSIG, SIGPIPE);
}

int createNameless(const std::filesystem::path& folder, unsigned permissions) noexcept {
    if (::access("/proc/self/fd", X_OK) != 0) return -1; // It could never be given a name.
    return ::open(folder.c_str(), O_TMPFILE | O_RDWR | O_CLOEXEC, permissions);
}

std::filesystem::path pathOfDescriptor(int descriptor) {
    return "/proc/self/fd/" + std::to_string(descriptor);
}

std::size_t openFileLimit() noexcept {
    rlimit limit{};
    ::getrlimit(RLIMIT_NOFILE, &limit);
    return limit.rlim_cur;
}

std::size_t openFileCount() {
    std::error_code error;
    const std::filesystem::directory_iterator entries("/proc/self/fd", error);
    if (error) return error.value() == EMFILE ? openFileLimit() : 0;
    return static_cast<std::size_t>(std::distance(entries, {})) - 1; // One is the listing's own.
}

bool addMark(int descriptor, std::uint32_t number) noexcept {
    const struct flock lock = lockOf(F_RDLCK, number, 1);
    return ::fcntl(descriptor, F_OFD_SETLK, &lock) == 0;
}

bool anotherHasMark(int descriptor, std::uint32_t number) noexcept {
    struct flock lock = lockOf(F_WRLCK, number, 1);
    return ::fcntl(descriptor, F_OFD_GETLK, &lock) == 0 && lock.l_type != F_UNLCK;
}

void removeMarks(int descriptor) noexcept {
    const struct flock lock = lockOf(F_UNLCK, 0, 0);
    ::fcntl(descriptor, F_OFD_SETLK, &lock);
}

std::filesystem::path scratchFolder() {
    if (const char* chosen = std::getenv("TMPDIR"); chosen != nullptr && *chosen != '\0') return chosen;
    struct statfs status {};
    const bool inMemory = ::statfs("/tmp", &status) == 0 && status.f_type == TMPFS_MAGIC;
    return inMemory && ::access("/var/tmp", W_OK) == 0 ? "/var/tmp" : "/tmp";
}

void* loadLibrary(std::string_view name, int majorVersion) {
    const std::string file = "lib" + std::string(name) + ".so." + std::to_string(majorVersion);
    return ::dlopen(file.c_str(), RTLD_LAZY | RTLD_LOCAL);
}

} // namespace poise::os
