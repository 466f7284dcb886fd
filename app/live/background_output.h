#pragma once

#include <memory>
#include <string>

namespace poise::cli {

/// Standard output or standard error, written by a thread of its own. A terminal or a pipe may stall or go away at any
/// time, and the show must not wait for it.
class BackgroundOutput {
public:
    explicit BackgroundOutput(int descriptor);
    BackgroundOutput(const BackgroundOutput&) = delete;
    BackgroundOutput& operator=(const BackgroundOutput&) = delete;
    ~BackgroundOutput(); ///< Calls `finish`.

    /// It never waits. The text is dropped if a megabyte is waiting already.
    void write(const std::string& text);

    bool isIdle() const;

    /// It gives up after a second, and then returns false.
    bool awaitIdle();

    /// Waits as `awaitIdle` does. If nobody reads any more, whatever the program goes on to print there is discarded,
    /// so that it can neither fail nor hang.
    void finish();

private:
    struct Queue;
    std::shared_ptr<Queue> queue_; ///< The thread may outlive this, as a stalled write cannot be called back.
    bool isDiscarded_ = false;
};

} // namespace poise::cli
