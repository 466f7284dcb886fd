#include "app/python/calls.h"

#include <mutex>

namespace poise::python {
namespace {

std::mutex entry; ///< A fork holds it, so that new calls cannot keep the fork waiting.
std::shared_mutex running;

} // namespace

std::shared_lock<std::shared_mutex> beginCall() {
    const std::scoped_lock lock(entry);
    return std::shared_lock(running);
}

void pauseCallsForFork() {
    const nanobind::gil_scoped_release released;
    entry.lock();
    const std::scoped_lock untilNoneRuns(running);
}

void resumeCallsAfterFork() {
    entry.unlock();
}

} // namespace poise::python
