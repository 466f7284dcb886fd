#include "app/python/calls.h"

#include <mutex>
#include <thread>

namespace poise::python {
namespace {

std::mutex entry; ///< A fork holds it, so that new calls cannot keep the fork waiting.
std::shared_mutex running;
std::atomic<bool> exiting = false;

/// Lets no call begin until `entry` is unlocked, and waits for those that are running.
void pauseCalls() {
    entry.lock();
    const std::scoped_lock untilNoneRuns(running);
}

} // namespace

std::shared_lock<std::shared_mutex> beginCall() {
    const std::scoped_lock lock(entry);
    return std::shared_lock(running);
}

void pauseCallsForFork() {
    const ReleasedGil released;
    pauseCalls();
}

void resumeCallsAfterFork() {
    entry.unlock();
}

void endCallsForExit() {
    exiting = true;
    pauseCalls();
}

bool isExiting() noexcept {
    return exiting;
}

ReleasedGil::~ReleasedGil() noexcept(false) {
    struct WaitIfEnded {
        bool hasGil = false;
        ~WaitIfEnded() {
            if (hasGil) return;
            for (;;) std::this_thread::sleep_for(std::chrono::hours(1));
        }
    } guard;
    PyEval_RestoreThread(state_);
    guard.hasGil = true;
}

} // namespace poise::python
