#include "app/web/show/value_feed.h"

#include "app/web/show/page_rights.h"

namespace poise::web {

ValueFeed::ValueFeed(const ParameterTable& parameters, std::size_t monitors) : seenBy_(monitors + 1) {
    for (const auto& [address, parameter] : parameters.entries()) {
        if (!parameter.get) continue;
        for (std::size_t monitor = 0; monitor <= monitors; ++monitor)
            if (maySee(monitor, address)) seenBy_[monitor].push_back(entries_.size());
        entries_.push_back({&parameter, jsonOfText(address) + ":"});
    }
}

void ValueFeed::read(Meters meters) {
    const Revision next = revision_ + 1;
    for (Entry& entry : entries_) {
        if (entry.isMeter && meters == Meters::skipped) continue;
        ParameterValue value = entry.parameter->get();
        if (entry.changedIn > 0 && value == entry.value) continue;
        std::string json = jsonOfValue(value);
        if (json == entry.json) continue; // NaN differs from itself.
        entry.isMeter = !entry.parameter->set && std::holds_alternative<float>(value);
        entry.value = std::move(value);
        entry.json = std::move(json);
        entry.changedIn = revision_ = next;
    }
}

std::string ValueFeed::changesSince(Revision revision, std::size_t monitor) const {
    std::string members;
    if (revision == revision_) return members;
    for (const std::size_t place : seenBy_[monitor]) {
        const Entry& entry = entries_[place];
        if (entry.changedIn <= revision) continue;
        if (!members.empty()) members += ',';
        members.append(entry.name).append(entry.json);
    }
    return members;
}

} // namespace poise::web
