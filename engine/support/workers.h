#pragma once

#include "engine/support/stoppable_thread.h"

#include <condition_variable>
#include <cstdint>
#include <deque>
#include <exception>
#include <functional>
#include <mutex>
#include <optional>
#include <vector>

namespace poise {

/// A pool of threads for offline work. One thread at a time may use it.
class Workers {
public:
    /// Zero means one for each core. The calling thread counts as one.
    explicit Workers(std::size_t threads = 0);

    std::size_t size() const noexcept { return threads_.size() + 1; }

    /// From now on, no more than so many tasks run at once. There is always one.
    void useAtMost(std::size_t threads);

    /// Calls `task(0)` to `task(count - 1)` and waits for them. If any throws, no more are begun, and this throws
    /// what the lowest index threw.
    void forEach(std::size_t count, const std::function<void(std::size_t)>& task);

    /// The same, and returns what the calls returned, in order.
    template <class Task>
    auto map(std::size_t count, const Task& task) {
        using Result = std::invoke_result_t<const Task&, std::size_t>;
        std::vector<std::optional<Result>> slots(count);
        forEach(count, [&](std::size_t i) { slots[i].emplace(task(i)); });
        std::vector<Result> results;
        results.reserve(count);
        for (auto& slot : slots) results.push_back(std::move(*slot));
        return results;
    }

private:
    bool mayBeginTask() const noexcept { return next_ < count_ && running_ < mostRunning_; }
    void drain(std::unique_lock<std::mutex>& lock);

    std::mutex mutex_;
    std::condition_variable workOffered_, workDone_;
    const std::function<void(std::size_t)>* task_ = nullptr;
    std::size_t count_ = 0, next_ = 0, running_ = 0, mostRunning_ = SIZE_MAX;
    std::exception_ptr failure_;
    std::size_t failedIndex_ = 0;
    std::deque<StoppableThread> threads_; // Last, so that they stop before the rest is destroyed.
};

} // namespace poise
