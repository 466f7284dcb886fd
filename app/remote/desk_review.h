#pragma once

#include "app/remote/desk_settings.h"
#include "engine/live/show.h"

#include <set>

namespace poise {

/// Warns of what in a desk's settings would mislead Poise. It tells of each thing once.
class DeskReview {
public:
    /// Looks up all that it needs to know of these channels, so that the desk is asked.
    static void lookUp(DeskSettings& settings, const Sockets& channels);

    /// Of the channels that Poise mixes.
    static void warnOfGaps(DeskSettings& settings, const Sockets& channels, MixMode mode, const Notify& notify);
    void warnOfFaults(DeskSettings& settings, const Sockets& channels, const Notify& notify);

private:
    std::set<std::size_t> toldOfPartner_, toldOfOtherFeed_, toldOfLateTap_;
};

} // namespace poise
