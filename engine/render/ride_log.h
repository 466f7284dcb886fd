#pragma once

#include "engine/balance/fader_travel.h"
#include "engine/live/core_types.h"

namespace poise {

/// A ride log sums up what each fader does in a ride.
class RideLog {
public:
    explicit RideLog(std::size_t tracks) : tallies_(tracks) {}

    /// Call it for each frame.
    void add(const Readings& readings);

    std::vector<FaderTravel> travels() const;

private:
    struct Tally {
        double frames = 0.0, sumDb = 0.0, lowestDb = 0.0, highestDb = 0.0, lastDb = 0.0;
        double framesHeard = 0.0, sumLu = 0.0;
    };

    std::vector<Tally> tallies_;
};

} // namespace poise
