#include "app/control/session_lock.h"

#include "engine/support/checksum.h"
#include "engine/support/system.h"

#include <fcntl.h>
#include <unistd.h>

#include <random>
#include <thread>

namespace poise {

SessionLock::SessionLock(const std::filesystem::path& session) {
    std::error_code ignored;
    const std::filesystem::path place = weakly_canonical(absolute(session), ignored);
    create_directories(place.parent_path(), ignored);
    folder_ = ::open(place.parent_path().c_str(), O_RDONLY | O_DIRECTORY | O_CLOEXEC);

    // The mark is not that of the file's own name, which a `NameLock` takes whenever the session is saved.
    const auto mark = static_cast<std::uint32_t>(checksum(place.filename().string() + "/show"));
    const auto deadline = std::chrono::steady_clock::now() + std::chrono::seconds(1);
    std::random_device random; // Two that backed off together must not come back together.
    while (true) {
        held_ = !os::addMark(folder_, mark) || !os::anotherHasMark(folder_, mark);
        if (held_) return;
        os::removeMarks(folder_);
        if (std::chrono::steady_clock::now() > deadline) return;
        std::this_thread::sleep_for(std::chrono::milliseconds(10 + random() % 40));
    }
}

SessionLock::~SessionLock() {
    if (folder_ < 0) return;
    os::removeMarks(folder_); // Closing is not enough if the process has forked.
    ::close(folder_);
}

} // namespace poise
