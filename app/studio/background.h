#pragma once

#include "engine/io/job_context.h"

#include <optional>
#include <string>

namespace poise {

/// A thread that runs one task at a time away from the window's thread, which never waits for it.
class Background {
public:
    /// What a task leaves for the window's thread to do with its result.
    using Outcome = std::function<void()>;
    using Task = std::function<Outcome(JobContext&)>;

    struct Activity {
        std::string stage;
        double fraction = 0.0;
    };

    Background();
    ~Background() { cancel(); }

    /// Cancels the task before. It keeps the caches alive while the task runs.
    void start(std::shared_ptr<Caches> caches, Task task);

    /// The task stops when it next tells its progress. Nothing comes of it, even if it has finished.
    void cancel();

    /// Empty unless a task is under way, or waits for `poll`.
    std::optional<Activity> activity() const;

    /// Carries out the outcome of a task that has finished, or throws what it threw.
    void poll();

private:
    void run(const std::stop_token& stop);

    mutable std::mutex mutex_;
    std::condition_variable_any started_;
    std::size_t ticket_ = 0; ///< Of the one task that is still wanted.
    Task waiting_;
    std::shared_ptr<Caches> cachesOfWaiting_;
    Outcome outcome_;
    std::optional<Activity> activity_;
    std::jthread thread_; // Last, so that it stops before the rest is destroyed.
};

} // namespace poise
