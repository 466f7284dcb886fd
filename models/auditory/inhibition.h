#pragma once

#include "models/auditory/cam_scale.h"
#include "models/auditory/filter_bank.h"

namespace poise {

/// Binaural inhibition (Moore and Glasberg 2007; Ward 2017, equations 4.21 to 4.25): each ear turns the other down,
/// so that a sound in both is 1.5 times as loud as in one. It is scaled to leave equal ears as they are.
class BinauralInhibition {
public:
    /// Places that are more than `reachCams` apart do not act on each other.
    BinauralInhibition(const CamGrid& grid, double reachCams);

    /// On the specific loudness of each ear, in place.
    void apply(Pack* left, Pack* right) noexcept;

private:
    FilterBank smoothing_;
    std::vector<Pack> smoothLeft_, smoothRight_;
};

} // namespace poise
