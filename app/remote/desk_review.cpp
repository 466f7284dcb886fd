#include "app/remote/desk_review.h"

#include "app/remote/desk_routing.h"
#include "engine/session/socket_list.h"

#include <fmt/format.h>

namespace poise {
namespace {

/// Such as "channels 1-4,7", of those for which this holds. Empty for none.
std::string channelsWhere(const Sockets& channels, const std::function<bool(std::size_t)>& holds) {
    std::vector<Sockets> found;
    for (const std::size_t channel : channels)
        if (holds(channel)) found.push_back({channel});
    std::ranges::sort(found);
    return found.empty() ? "" : (found.size() == 1 ? "channel " : "channels ") + inputsText(found);
}

} // namespace

void DeskReview::lookUp(DeskSettings& settings, const Sockets& channels) {
    for (const std::size_t channel : channels) {
        settings.isLinked(channel);
        settings.isSilencedByDca(channel);
        settings.isInMutedGroup(channel);
        usbFeedOf(settings, channel);
    }
}

void DeskReview::warnOfGaps(DeskSettings& settings, const Sockets& channels, MixMode mode, const Notify& notify) {
    const auto links = channelsWhere(channels, [&](std::size_t each) { return !settings.isLinked(each).has_value(); });
    if (!links.empty())
        notify(
            fmt::format("the desk did not tell of the links of {}; write any linked pair as 5+6 in --inputs", links));

    const auto groups = channelsWhere(channels, [&](std::size_t each) {
        return !settings.isSilencedByDca(each).has_value() || !settings.isInMutedGroup(each).has_value();
    });
    if (!groups.empty() && mode == MixMode::speech)
        notify(fmt::format("the desk did not tell of the DCAs and mute groups of {}; silence a talker with the "
                           "channel's own mute, so that it takes no share",
                           groups));

    const auto feeds =
        channelsWhere(channels, [&](std::size_t each) { return usbFeedOf(settings, each) == UsbFeed::unknown; });
    if (!feeds.empty())
        notify(fmt::format("Poise cannot tell how the desk routes {} to USB; check that USB input N carries channel N, "
                           "before its fader",
                           feeds));
}

void DeskReview::warnOfFaults(DeskSettings& settings, const Sockets& channels, const Notify& notify) {
    for (const std::size_t channel : channels) {
        const std::size_t partner = DeskSettings::partnerOf(channel);
        if (settings.isLinked(channel).value_or(false) && std::ranges::count(channels, partner) == 0 &&
            toldOfPartner_.insert(channel).second)
            notify(fmt::format("channel {0} is linked to channel {1} on the desk, so Poise moves both faders but hears "
                               "only {0}; write {2}+{3} in --inputs, or unlink them",
                               channel, partner, std::min(channel, partner), std::max(channel, partner)));
    }

    const auto newlyFed = [&](UsbFeed feed, std::set<std::size_t>& told) {
        return channelsWhere(
            channels, [&](std::size_t each) { return usbFeedOf(settings, each) == feed && told.insert(each).second; });
    };
    if (const auto wrong = newlyFed(UsbFeed::other, toldOfOtherFeed_); !wrong.empty())
        notify(fmt::format("the desk sends another signal to USB in place of {}, so Poise would move a fader for the "
                           "wrong sound; route channel N to USB input N",
                           wrong));
    if (const auto late = newlyFed(UsbFeed::afterFader, toldOfLateTap_); !late.empty())
        notify(fmt::format("the desk sends {} to USB after the fader, so Poise would measure its own moves; choose a "
                           "tap before the fader",
                           late));
}

} // namespace poise
