#pragma once

#include "app/web/show/page_mailbox.h"

#include <deque>

namespace poise::web {

/// The latest warnings, numbered from 1, so that a page that connects later sees them too.
class MessageLog {
public:
    static constexpr std::size_t mostKept = 50;

    void add(const std::string& text, PageClock::time_point now);
    std::size_t lastId() const noexcept { return lastId_; }

    /// The items of a JSON array, without its brackets.
    std::string itemsAfter(std::size_t id, PageClock::time_point now) const;

private:
    struct Message {
        std::size_t id;
        PageClock::time_point time;
        std::string json;
    };

    std::deque<Message> messages_;
    std::size_t lastId_ = 0;
};

} // namespace poise::web
