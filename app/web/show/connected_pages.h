#pragma once

#include "app/web/show/message_log.h"
#include "app/web/show/page_commands.h"
#include "app/web/show/value_feed.h"
#include "app/web/show/web_remote.h"

#include <span>

namespace poise::web {

/// The control thread's side of the pages: it obeys them in turn, and keeps each up to date.
class ConnectedPages {
public:
    ConnectedPages(const ParameterTable& parameters, std::size_t monitors);

    /// For the pages that connect from now on.
    void setLinks(std::span<const WebLink> links);

    void add(std::shared_ptr<PageMailbox> mailbox);
    std::size_t count() const noexcept;
    void tell(const std::string& message) { log_.add(message, PageClock::now()); }

    /// True if a mailbox has been filled or emptied.
    [[nodiscard]] bool service(PageClock::time_point now);

private:
    struct Page {
        std::shared_ptr<PageMailbox> mailbox;
        PageCommands commands;
        bool isGreeted = false;
        ValueFeed::Revision revision = 0;
        std::size_t lastMessageId = 0;
        PageClock::time_point heartbeatDue{};
    };

    /// By monitor and revision. Pages that keep up share one text.
    using Updates = std::map<std::pair<std::size_t, ValueFeed::Revision>, SharedText>;

    bool collectCommands();
    bool obeyInTurn(PageClock::time_point now);
    void readValues(PageClock::time_point now, bool atOnce);
    bool update(Page& page, PageClock::time_point now, Updates& updates);
    SharedText greetingOf(std::size_t monitor, PageClock::time_point now) const;
    SharedText changesFor(const Page& page, Updates& updates) const;

    const ParameterTable& parameters_;
    ValueFeed feed_;
    MessageLog log_;
    std::vector<std::string> hellos_; ///< By monitor.
    std::vector<Page> pages_;
    PageClock::time_point settingsDue_{};
    PageClock::time_point metersDue_{};
};

} // namespace poise::web
