#include "app/web/show/connected_pages.h"

#include "app/web/show/page_hello.h"
#include "app/web/show/page_rights.h"

#include <fmt/format.h>

#include <algorithm>

namespace poise::web {
namespace {

// The first two are a little under two and six of the control thread's turns, so that jitter does not cost a turn.
constexpr std::chrono::milliseconds settingsInterval{18};
constexpr std::chrono::milliseconds metersInterval{55};
constexpr std::chrono::milliseconds heartbeatInterval{250};
constexpr std::chrono::milliseconds timeForCommands{2}; ///< In each turn.

SharedText sharedText(std::string text) {
    return std::make_shared<const std::string>(std::move(text));
}

} // namespace

ConnectedPages::ConnectedPages(const ParameterTable& parameters, std::size_t monitors)
    : parameters_(parameters), feed_(parameters, monitors) {
    for (std::size_t monitor = 0; monitor <= monitors; ++monitor) hellos_.push_back(helloTo(monitor, parameters, {}));
}

void ConnectedPages::setLinks(std::span<const WebLink> links) {
    hellos_[wholeShow] = helloTo(wholeShow, parameters_, links);
}

void ConnectedPages::add(std::shared_ptr<PageMailbox> mailbox) {
    const std::size_t monitor = mailbox->monitor();
    pages_.push_back({std::move(mailbox), {parameters_, monitor}});
}

std::size_t ConnectedPages::count() const noexcept {
    return static_cast<std::size_t>(
        std::ranges::count_if(pages_, [](const Page& page) { return !page.mailbox->isClosed(); }));
}

bool ConnectedPages::service(PageClock::time_point now) {
    bool touchedMailbox = collectCommands();
    if (pages_.empty()) return false;
    readValues(now, obeyInTurn(now));
    Updates updates;
    for (Page& page : pages_) touchedMailbox = update(page, now, updates) || touchedMailbox;
    return touchedMailbox;
}

/// What a page sent just before it closed is still obeyed.
bool ConnectedPages::collectCommands() {
    bool any = false;
    for (auto page = pages_.begin(); page != pages_.end();) {
        const bool hasSentAll = page->mailbox->isClosed();
        for (ReceivedMessage& received : page->mailbox->takeIncoming()) {
            page->commands.add(std::move(received));
            any = true;
        }
        page = hasSentAll && page->commands.empty() ? pages_.erase(page) : page + 1;
    }
    return any;
}

/// Every page gets one command in, however many the others have sent.
bool ConnectedPages::obeyInTurn(PageClock::time_point now) {
    const auto isWaiting = [](const Page& page) { return !page.commands.empty(); };
    if (std::ranges::none_of(pages_, isWaiting)) return false;
    const auto end = PageClock::now() + timeForCommands;
    do {
        for (Page& page : pages_)
            if (isWaiting(page)) page.commands.obeyNext(now);
    } while (std::ranges::any_of(pages_, isWaiting) && PageClock::now() < end);
    return true;
}

void ConnectedPages::readValues(PageClock::time_point now, bool atOnce) {
    if (now < settingsDue_ && !atOnce) return;
    const bool withMeters = now >= metersDue_;
    feed_.read(withMeters ? ValueFeed::Meters::included : ValueFeed::Meters::skipped);
    settingsDue_ = now + settingsInterval;
    if (withMeters) metersDue_ = now + metersInterval;
}

bool ConnectedPages::update(Page& page, PageClock::time_point now, Updates& updates) {
    if (page.mailbox->isSending() || page.mailbox->isClosed()) return false;
    const std::size_t monitor = page.mailbox->monitor();
    std::vector<SharedText> texts;
    if (std::exchange(page.isGreeted, true)) {
        texts = page.commands.takeRefusals();
        if (SharedText changes = changesFor(page, updates)) texts.push_back(std::move(changes));
        if (monitor == wholeShow && page.lastMessageId < log_.lastId())
            texts.push_back(
                sharedText(fmt::format(R"({{"messages":[{}]}})", log_.itemsAfter(page.lastMessageId, now))));
    } else {
        texts.push_back(greetingOf(monitor, now));
    }
    page.revision = feed_.revision();
    page.lastMessageId = log_.lastId();

    if (texts.empty() && now < page.heartbeatDue) return false;
    if (texts.empty()) texts.push_back(sharedText("{}"));
    page.heartbeatDue = now + heartbeatInterval;
    page.mailbox->send(std::move(texts));
    return true;
}

SharedText ConnectedPages::greetingOf(std::size_t monitor, PageClock::time_point now) const {
    const std::string messages =
        monitor == wholeShow ? fmt::format(R"(,"messages":[{}])", log_.itemsAfter(0, now)) : "";
    return sharedText(
        fmt::format(R"({{"hello":{},"values":{{{}}}{}}})", hellos_[monitor], feed_.changesSince(0, monitor), messages));
}

/// Null if there are none.
SharedText ConnectedPages::changesFor(const Page& page, Updates& updates) const {
    const std::size_t monitor = page.mailbox->monitor();
    const auto [place, isNew] = updates.try_emplace({monitor, page.revision});
    if (!isNew) return place->second;
    const std::string members = feed_.changesSince(page.revision, monitor);
    if (!members.empty()) place->second = sharedText(fmt::format(R"({{"values":{{{}}}}})", members));
    return place->second;
}

} // namespace poise::web
