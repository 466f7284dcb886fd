#include "app/remote/desk_settings.h"

#include "app/remote/desk_law.h"

#include <fmt/format.h>

namespace poise {
namespace {

std::string linkAddress(std::size_t channel) {
    const std::size_t left = std::min(channel, DeskSettings::partnerOf(channel));
    return fmt::format("/config/chlink/{}-{}", left, left + 1);
}

} // namespace

std::optional<int> DeskSettings::choice(const std::string& address) {
    const auto value = number(address);
    if (!value || *value < 0.0 || *value > 65535.0) return std::nullopt;
    return static_cast<int>(*value);
}

std::optional<bool> DeskSettings::isLinked(std::size_t channel) {
    const bool linksFaders = choice("/config/linkcfg/fdrmute") != 0;
    const auto link = choice(linkAddress(channel));
    if (!link) return std::nullopt;
    return *link != 0 && linksFaders;
}

std::optional<std::vector<int>> DeskSettings::groupsOf(std::size_t channel, std::string_view what, int onX32) {
    constexpr int onXAir = 4;
    const auto bits = choice(deskAddress(channel, what));
    if (!bits) return std::nullopt;
    std::vector<int> groups;
    for (int bit = 0; bit < (kind_ == DeskKind::x32 ? onX32 : onXAir); ++bit)
        if ((*bits >> bit) % 2 == 1) groups.push_back(bit + 1);
    return groups;
}

std::optional<bool> DeskSettings::isSilencedByDca(std::size_t channel) {
    constexpr double unheardDb = -30.0;
    const auto dcas = groupsOf(channel, "grp/dca", 8);
    if (!dcas) return std::nullopt;
    double sumDb = 0.0;
    bool known = true;
    for (const int dca : *dcas) {
        const auto on = choice(fmt::format("/dca/{}/on", dca));
        const auto fader = number(fmt::format("/dca/{}/fader", dca));
        known = known && on && fader;
        if (on == 0) sumDb += silenceDb;
        if (fader) sumDb += deskDbAt(deskPositionOf(*fader));
    }
    if (sumDb < unheardDb) return true;
    return known ? std::optional(false) : std::nullopt;
}

std::optional<bool> DeskSettings::isInMutedGroup(std::size_t channel) {
    const auto groups = groupsOf(channel, "grp/mute", 6);
    if (!groups) return std::nullopt;
    bool known = true;
    for (const int group : *groups) {
        const auto muted = choice(fmt::format("/config/mute/{}", group));
        if (muted.value_or(0) != 0) return true;
        known = known && muted;
    }
    return known ? std::optional(false) : std::nullopt;
}

bool DeskSettings::take(const OscMessage& message) {
    const auto setting = settings_.find(message.address);
    const auto value = numberIn(message.values.front());
    return setting != settings_.end() && value && std::exchange(setting->second.value, value) != value;
}

std::vector<std::string> DeskSettings::takeQuestions() {
    std::vector<std::string> addresses;
    for (auto& [address, setting] : settings_) {
        if (setting.value || setting.triesLeft == 0) continue;
        --setting.triesLeft;
        addresses.push_back(address);
    }
    return addresses;
}

void DeskSettings::poll() {
    if (settings_.empty()) return;
    const auto next = settings_.upper_bound(polled_);
    polled_ = (next == settings_.end() ? settings_.begin() : next)->first;
    desk_.ask(polled_);
}

void DeskSettings::askForLink(std::size_t channel) const {
    desk_.ask(linkAddress(channel));
}

} // namespace poise
