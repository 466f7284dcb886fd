#pragma once

#include <atomic>
#include <functional>
#include <thread>

namespace poise {

/// A thread that is asked to stop, and is waited for, when it is destroyed. It stands in for `std::jthread`, which
/// libc++ lacks before version 20.
class StoppableThread {
public:
    using StopFlag = std::atomic<bool>;

    ~StoppableThread() { stop(); }

    /// `work` must return soon after its flag is set. If it waits on something, `wake` must end that wait.
    void start(std::function<void(const StopFlag&)> work, std::function<void()> wake = {}) {
        stop();
        stopping_ = false;
        wake_ = std::move(wake);
        thread_ = std::thread(std::move(work), std::cref(stopping_));
    }

    /// Returns when `work` has.
    void stop() {
        if (!isStarted()) return;
        stopping_ = true;
        if (wake_) wake_();
        thread_.join();
    }

    bool isStarted() const noexcept { return thread_.joinable(); }

private:
    StopFlag stopping_ = false;
    std::function<void()> wake_;
    std::thread thread_;
};

} // namespace poise
