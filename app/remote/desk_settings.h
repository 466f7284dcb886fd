#pragma once

#include "app/remote/desk_connection.h"

#include <map>

namespace poise {

/// How a desk is set up, as far as it has said. Poise only reads these settings. Looking one up puts it on the list of
/// those to ask for, so a result is empty until the desk has answered, and for good if it never does.
class DeskSettings {
public:
    DeskSettings(DeskKind kind, const DeskConnection& desk) : kind_(kind), desk_(desk) {}

    DeskKind kind() const noexcept { return kind_; }

    /// One that is a whole number.
    std::optional<int> choice(const std::string& address);

    /// The other channel of its pair, whether or not they are linked.
    static std::size_t partnerOf(std::size_t channel) noexcept { return channel % 2 == 1 ? channel + 1 : channel - 1; }

    /// Whether its fader and its partner's move together.
    std::optional<bool> isLinked(std::size_t channel);

    /// Whether one of its DCAs is muted, or they take it so far down that it is not heard beside other channels.
    std::optional<bool> isSilencedByDca(std::size_t channel);
    std::optional<bool> isInMutedGroup(std::size_t channel);

    /// Returns whether it changed a setting that has been looked up.
    bool take(const OscMessage& message);

    /// The addresses of the settings that are still unknown. It gives each three times at most.
    std::vector<std::string> takeQuestions();

    /// Asks for the next one in turn, in case a change was not announced.
    void poll();
    void askForLink(std::size_t channel) const;

private:
    struct Setting {
        std::optional<double> value{};
        int triesLeft = 3;
    };

    std::optional<double> number(const std::string& address) { return settings_[address].value; }

    /// The numbers of the DCAs or mute groups that a channel is in.
    std::optional<std::vector<int>> groupsOf(std::size_t channel, std::string_view what, int onX32);

    DeskKind kind_;
    const DeskConnection& desk_;
    std::map<std::string, Setting> settings_;
    std::string polled_;
};

} // namespace poise
