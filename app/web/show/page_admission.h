#pragma once

#include "app/web/show/page_keys.h"
#include "app/web/show/page_mailbox.h"
#include "app/web/show/page_routes.h"

namespace poise::web {

/// WebSocket close codes, after the HTTP statuses.
enum class Denial : std::uint16_t { wrongKey = 4401, full = 4503 };

/// Lets pages in by their keys. Each link has places of its own, so no performer can crowd out anyone else.
class PageAdmission {
public:
    static constexpr std::size_t placesForWholeShow = 16;
    static constexpr std::size_t placesForEachMonitor = 8;

    PageAdmission(PageKeys keys, Exposure exposure) : keys_(std::move(keys)), exposure_(exposure) {}

    Exposure exposure() const noexcept { return exposure_; }

    /// Empty if none is needed.
    std::string keyInLinkOf(std::size_t monitor) const;

    /// For the network's thread. A page keeps its place until both threads have let go of its mailbox.
    std::variant<std::shared_ptr<PageMailbox>, Denial> admit(const PageMessage& first);

    /// For the control thread.
    std::vector<std::shared_ptr<PageMailbox>> takeNewcomers();

private:
    const PageKeys keys_;
    const Exposure exposure_;
    std::multimap<std::size_t, std::weak_ptr<PageMailbox>> places_; ///< By monitor.

    std::mutex mutex_;
    std::vector<std::shared_ptr<PageMailbox>> newcomers_;
};

} // namespace poise::web
