#include "app/web/show/page_admission.h"

#include "app/web/show/page_rights.h"

namespace poise::web {

std::string PageAdmission::keyInLinkOf(std::size_t monitor) const {
    return monitor == wholeShow && exposure_ == Exposure::loopback ? "" : keys_.of(monitor);
}

std::variant<std::shared_ptr<PageMailbox>, Denial> PageAdmission::admit(const PageMessage& first) {
    if (!first.key) return Denial::wrongKey;
    const bool needsNoKey = first.key->empty() && exposure_ == Exposure::loopback;
    const auto monitor = needsNoKey ? std::optional(wholeShow) : keys_.monitorOpenedBy(*first.key);
    if (!monitor) return Denial::wrongKey;

    std::erase_if(places_, [](const auto& place) { return place.second.expired(); });
    if (places_.count(*monitor) >= (*monitor == wholeShow ? placesForWholeShow : placesForEachMonitor))
        return Denial::full;

    const auto mailbox = std::make_shared<PageMailbox>(*monitor);
    places_.emplace(*monitor, mailbox);
    const std::scoped_lock lock(mutex_);
    newcomers_.push_back(mailbox);
    return mailbox;
}

std::vector<std::shared_ptr<PageMailbox>> PageAdmission::takeNewcomers() {
    const std::scoped_lock lock(mutex_);
    return std::exchange(newcomers_, {});
}

} // namespace poise::web
