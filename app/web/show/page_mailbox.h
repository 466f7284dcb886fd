#pragma once

#include "app/web/show/page_message.h"

#include <atomic>
#include <chrono>
#include <memory>
#include <mutex>
#include <utility>
#include <vector>

namespace poise::web {

using PageClock = std::chrono::steady_clock;

/// A page that is silent for longer is cut off, and a command that is older is not obeyed.
inline constexpr std::chrono::seconds longestSilence{6};

/// One text can be on its way to many pages.
using SharedText = std::shared_ptr<const std::string>;

struct ReceivedMessage {
    PageMessage message;
    PageClock::time_point arrival;
};

/// All that the network's thread and the control thread share about one page. Neither holds the lock for longer than
/// it takes to move a few pointers.
class PageMailbox {
public:
    explicit PageMailbox(std::size_t monitor) : monitor_(monitor) {}

    std::size_t monitor() const noexcept { return monitor_; }

    // For the network's thread.

    /// The page is not read while there is none, so the control thread sets the pace of a flood.
    bool hasRoom() const {
        const std::scoped_lock lock(mutex_);
        return incoming_.size() < mostIncoming;
    }
    void receive(PageMessage message) {
        const std::scoped_lock lock(mutex_);
        incoming_.push_back({std::move(message), PageClock::now()});
    }
    std::vector<SharedText> takeOutgoing() {
        const std::scoped_lock lock(mutex_);
        return std::exchange(outgoing_, {});
    }
    void markSent() noexcept { isSending_ = false; }
    void markClosed() noexcept { isClosed_ = true; }

    // For the control thread.

    std::vector<ReceivedMessage> takeIncoming() {
        const std::scoped_lock lock(mutex_);
        return std::exchange(incoming_, {});
    }
    /// Only when it is not sending, so nothing piles up for a slow page.
    void send(std::vector<SharedText> texts) {
        const std::scoped_lock lock(mutex_);
        isSending_ = true;
        outgoing_ = std::move(texts);
    }
    bool isSending() const noexcept { return isSending_; }
    bool isClosed() const noexcept { return isClosed_; }

private:
    static constexpr std::size_t mostIncoming = 32;

    const std::size_t monitor_;
    mutable std::mutex mutex_;
    std::vector<ReceivedMessage> incoming_;
    std::vector<SharedText> outgoing_;
    std::atomic<bool> isSending_ = false;
    std::atomic<bool> isClosed_ = false;
};

} // namespace poise::web
