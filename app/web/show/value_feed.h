#pragma once

#include "app/web/show/page_mailbox.h"

namespace poise::web {

/// The values of a table, read and written as JSON once for all pages. Each value knows the revision in which it last
/// changed, so a page that has missed any number of revisions catches up in one message.
class ValueFeed {
public:
    using Revision = std::uint64_t; ///< A page that has been sent nothing is at 0.

    ValueFeed(const ParameterTable& parameters, std::size_t monitors);

    enum class Meters { skipped, included };
    void read(Meters meters);

    Revision revision() const noexcept { return revision_; }

    /// The members of a JSON object, without its braces.
    std::string changesSince(Revision revision, std::size_t monitor) const;

private:
    struct Entry {
        const Parameter* parameter;
        std::string name; ///< In JSON, with its colon.
        ParameterValue value{};
        std::string json{};
        Revision changedIn = 0;
        bool isMeter = false;
    };

    std::vector<Entry> entries_;
    std::vector<std::vector<std::size_t>> seenBy_; ///< For each monitor, the places of its entries.
    Revision revision_ = 0;
};

} // namespace poise::web
