#include "app/web/show/message_log.h"

#include "engine/support/text.h"

#include <fmt/format.h>

namespace poise::web {

void MessageLog::add(const std::string& text, PageClock::time_point now) {
    constexpr std::size_t mostBytes = 2000;
    if (messages_.size() == mostKept) messages_.pop_front();
    messages_.push_back({++lastId_, now, jsonOfText(std::string(cutToBytes(text, mostBytes)))});
}

std::string MessageLog::itemsAfter(std::size_t id, PageClock::time_point now) const {
    std::string items;
    for (const Message& message : messages_) {
        if (message.id <= id) continue;
        const auto age = std::chrono::duration_cast<std::chrono::seconds>(std::max(now, message.time) - message.time);
        items += fmt::format(R"({}{{"id":{},"age_s":{},"text":{}}})", items.empty() ? "" : ",", message.id, age.count(),
                             message.json);
    }
    return items;
}

} // namespace poise::web
