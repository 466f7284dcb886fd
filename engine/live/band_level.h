#pragma once

#include "engine/live/core_types.h"

namespace poise {

/// An estimator of how much louder than in the sound check the band plays as a whole. That much of each channel's
/// change is music, and is left alone. Only the constructor allocates.
class BandLevel {
public:
    explicit BandLevel(const CoreSetup& setup);

    /// Counts a channel that is playing, this much louder than usual.
    void add(std::size_t channel, double excessLu) noexcept;

    /// Returns the change that nearly all of them have made, and forgets them. It is zero where they disagree.
    double take() noexcept;

private:
    struct Player {
        Group group;
        double weight; ///< A kit of nine microphones has three times the weight of one guitar.
        double excessLu = 0.0;
    };

    std::size_t groupsPlaying() const noexcept;
    double quantileLu(double share) const noexcept;

    std::vector<Player> lineUp_, playing_;
    bool oneGroup_;
};

} // namespace poise
