#include "app/live/background_output.h"

#include <fcntl.h>
#include <poll.h>
#include <unistd.h>

#include <cerrno>
#include <condition_variable>
#include <mutex>
#include <thread>
#include <utility>

namespace poise::cli {
namespace {

/// What cannot be written is dropped: there is nowhere left to report that.
void writeAll(int descriptor, std::string_view text) {
    while (!text.empty()) {
        const ssize_t count = ::write(descriptor, text.data(), text.size());
        if (count >= 0) {
            text.remove_prefix(static_cast<std::size_t>(count));
        } else if (errno == EAGAIN) { // Another program has made it non-blocking.
            pollfd room{descriptor, POLLOUT, 0};
            ::poll(&room, 1, -1);
        } else if (errno != EINTR) {
            return;
        }
    }
}

bool isStillRead(int descriptor) {
    constexpr int patienceMs = 1000;
    pollfd state{descriptor, POLLOUT, 0};
    return ::poll(&state, 1, patienceMs) != 0 && (state.revents & (POLLHUP | POLLERR)) == 0;
}

void discardOutputTo(int descriptor) {
    const int nowhere = ::open("/dev/null", O_WRONLY | O_CLOEXEC);
    if (nowhere < 0) return;
    ::dup2(nowhere, descriptor);
    ::close(nowhere);
}

} // namespace

struct BackgroundOutput::Queue {
    void serve() {
        std::unique_lock lock(mutex);
        while (true) {
            changed.wait(lock, [this] { return isClosed || !waiting.empty(); });
            if (isClosed) return;
            const std::string text = std::exchange(waiting, {});
            isWriting = true;
            lock.unlock();
            writeAll(descriptor, text);
            lock.lock();
            isWriting = false;
            changed.notify_all();
        }
    }

    bool isIdle() const noexcept { return waiting.empty() && !isWriting; }

    int descriptor = -1;
    std::mutex mutex;
    std::condition_variable changed;
    std::string waiting;
    bool isWriting = false, isClosed = false;
};

BackgroundOutput::BackgroundOutput(int descriptor) : queue_(std::make_shared<Queue>()) {
    queue_->descriptor = descriptor;
    std::thread(&Queue::serve, queue_).detach();
}

BackgroundOutput::~BackgroundOutput() {
    finish();
    const std::scoped_lock lock(queue_->mutex);
    queue_->isClosed = true;
    queue_->changed.notify_all();
}

bool BackgroundOutput::awaitIdle() {
    std::unique_lock lock(queue_->mutex);
    return queue_->changed.wait_for(lock, std::chrono::seconds(1), [this] { return queue_->isIdle(); });
}

void BackgroundOutput::finish() {
    if (isDiscarded_) return;
    isDiscarded_ = !awaitIdle() || !isStillRead(queue_->descriptor);
    if (isDiscarded_) discardOutputTo(queue_->descriptor);
}

void BackgroundOutput::write(const std::string& text) {
    constexpr std::size_t mostWaitingBytes = 1U << 20U;
    const std::scoped_lock lock(queue_->mutex);
    if (queue_->waiting.size() < mostWaitingBytes) queue_->waiting += text;
    queue_->changed.notify_all();
}

bool BackgroundOutput::isIdle() const {
    const std::scoped_lock lock(queue_->mutex);
    return queue_->isIdle();
}

} // namespace poise::cli
