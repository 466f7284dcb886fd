#include "engine/io/name_lock.h"

#include "engine/support/checksum.h"
#include "engine/support/errors.h"
#include "engine/support/system.h"
#include "engine/support/text.h"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <random>
#include <thread>

namespace poise {

// It delegates, so that the destructor runs if it throws.
NameLock::NameLock(std::span<const std::filesystem::path> files) : NameLock() {
    for (const std::filesystem::path& file : files) {
        const std::filesystem::path place = absolute(file).parent_path();
        struct stat status {};
        ::stat(place.c_str(), &status);
        Folder& folder = folders_[{status.st_dev, status.st_ino}];
        if (folder.descriptor < 0) folder.descriptor = ::open(place.c_str(), O_RDONLY | O_DIRECTORY | O_CLOEXEC);
        if (folder.descriptor < 0 && errno == EMFILE) throwSystemError(file, "cannot write it");
        // Some file systems ignore letter case.
        folder.marks.push_back(static_cast<std::uint32_t>(checksum(asciiLower(file.filename().string()))));
    }
    while (!tryToTake()) {
        for (const auto& folder : folders_) os::removeMarks(folder.second.descriptor);
        std::random_device random; // Two that backed off together must not come back together.
        std::this_thread::sleep_for(std::chrono::microseconds(1000 + random() % 20'000));
    }
}

NameLock::~NameLock() {
    for (const auto& folder : folders_) {
        if (folder.second.descriptor < 0) continue;
        os::removeMarks(folder.second.descriptor); // Closing is not enough if the process has forked.
        ::close(folder.second.descriptor);
    }
}

/// Each marks a name before it looks for another's mark, so of two that want it, at least one sees the other.
bool NameLock::tryToTake() {
    for (const auto& folder : folders_) {
        for (const std::uint32_t mark : folder.second.marks) {
            if (!os::addMark(folder.second.descriptor, mark)) holdsAll_ = false;
            if (os::anotherHasMark(folder.second.descriptor, mark)) return false;
        }
    }
    return true;
}

} // namespace poise
