#include "engine/live/band_level.h"

#include <bitset>

namespace poise {

BandLevel::BandLevel(const CoreSetup& setup) {
    for (const ChannelSetup& channel : setup.channels) {
        const auto alike = std::ranges::count(setup.channels, channel.role->group,
                                              [](const ChannelSetup& other) { return other.role->group; });
        lineUp_.push_back({channel.role->group, 1.0 / std::sqrt(static_cast<double>(alike))});
    }
    playing_ = lineUp_;
    oneGroup_ = groupsPlaying() == 1;
    playing_.clear();
}

void BandLevel::add(std::size_t channel, double excessLu) noexcept {
    playing_.push_back(lineUp_[channel]);
    playing_.back().excessLu = excessLu;
}

double BandLevel::take() noexcept {
    // A singer is balanced against the band, so has no part in its level if there is a band.
    if (groupsPlaying() > 2) std::erase_if(playing_, [](const Player& each) { return each.group == Group::leadVocal; });
    std::ranges::sort(playing_, {}, &Player::excessLu);

    constexpr double mostDissent = 0.3;
    double levelLu = playing_.empty() ? 0.0 : std::clamp(0.0, quantileLu(mostDissent), quantileLu(1.0 - mostDissent));
    // Whoever plays alone has nobody to keep up with, and so is not raised. A show of one channel is there to be
    // ridden.
    if (oneGroup_ ? playing_.size() == 1 : groupsPlaying() == 1)
        levelLu = lineUp_.size() == 1 ? 0.0 : std::min(levelLu, 0.0);
    playing_.clear();
    return levelLu;
}

std::size_t BandLevel::groupsPlaying() const noexcept {
    std::bitset<groupNames.size()> groups;
    for (const Player& player : playing_) groups[static_cast<std::size_t>(player.group)] = true;
    return groups.count();
}

double BandLevel::quantileLu(double share) const noexcept {
    double left = 0.0;
    for (const Player& player : playing_) left += share * player.weight;
    for (const Player& player : playing_)
        if ((left -= player.weight) < 0.0) return player.excessLu;
    return playing_.back().excessLu;
}

} // namespace poise
