#include "app/studio/background.h"

#include "engine/support/system.h"

namespace poise {

Background::Background() : thread_([this](const std::stop_token& stop) { run(stop); }) {}

void Background::start(std::shared_ptr<Caches> caches, Task task) {
    cancel();
    const std::scoped_lock lock(mutex_);
    waiting_ = std::move(task);
    cachesOfWaiting_ = std::move(caches);
    activity_ = Activity{"Starting"};
    started_.notify_one();
}

void Background::cancel() {
    const std::scoped_lock lock(mutex_);
    ++ticket_;
    waiting_ = {};
    cachesOfWaiting_.reset();
    outcome_ = {};
    activity_.reset();
}

std::optional<Background::Activity> Background::activity() const {
    const std::scoped_lock lock(mutex_);
    return activity_;
}

void Background::poll() {
    std::unique_lock lock(mutex_);
    const Outcome outcome = std::exchange(outcome_, {});
    if (!outcome) return;
    activity_.reset();
    lock.unlock();
    outcome();
}

void Background::run(const std::stop_token& stop) {
    os::lowerThreadPriority(); // Behind the window and the playback.
    Workers workers;

    std::unique_lock lock(mutex_);
    while (started_.wait(lock, stop, [this] { return waiting_ != nullptr; })) {
        const Task task = std::exchange(waiting_, {});
        const auto caches = std::exchange(cachesOfWaiting_, {});
        const std::size_t ticket = ticket_;
        lock.unlock();
        Outcome outcome;
        try {
            JobContext job{workers, *caches, [this, ticket](std::string_view stage, double fraction) {
                               const std::scoped_lock progressLock(mutex_);
                               if (ticket != ticket_) throw std::runtime_error("cancelled");
                               activity_ = Activity{std::string(stage), fraction};
                           }};
            outcome = task(job);
        } catch (...) {
            outcome = [failure = std::current_exception()] { std::rethrow_exception(failure); };
        }
        lock.lock();
        if (ticket == ticket_) outcome_ = std::move(outcome);
    }
}

} // namespace poise
