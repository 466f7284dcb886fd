#include "engine/support/workers.h"

#include "engine/support/system.h"

#include <algorithm>
#include <utility>

namespace poise {

Workers::Workers(std::size_t threads) {
    if (threads == 0) threads = os::usableCores();
    const auto work = [this](const StoppableThread::StopFlag& stopping) {
        std::unique_lock lock(mutex_);
        while (!stopping) {
            workOffered_.wait(lock, [&] { return stopping || mayBeginTask(); });
            drain(lock);
        }
    };
    const auto wake = [this] {
        const std::scoped_lock lock(mutex_);
        workOffered_.notify_all();
    };
    for (std::size_t i = 1; i < threads; ++i) threads_.emplace_back().start(work, wake);
}

void Workers::useAtMost(std::size_t threads) {
    const std::scoped_lock lock(mutex_);
    mostRunning_ = std::clamp<std::size_t>(threads, 1, mostRunning_);
}

void Workers::forEach(std::size_t count, const std::function<void(std::size_t)>& task) {
    std::unique_lock lock(mutex_);
    task_ = &task;
    count_ = count;
    next_ = 0;
    workOffered_.notify_all();
    drain(lock);
    workDone_.wait(lock, [this] { return running_ == 0; });
    if (failure_) std::rethrow_exception(std::exchange(failure_, nullptr));
}

void Workers::drain(std::unique_lock<std::mutex>& lock) {
    while (mayBeginTask()) {
        const std::size_t index = next_++;
        ++running_;
        lock.unlock();
        std::exception_ptr thrown;
        try {
            (*task_)(index);
        } catch (...) {
            thrown = std::current_exception();
        }
        lock.lock();
        if (thrown && (!failure_ || index < failedIndex_)) {
            failure_ = std::move(thrown);
            failedIndex_ = index;
            next_ = count_;
        }
        if (--running_ == 0) workDone_.notify_one();
    }
}

} // namespace poise
