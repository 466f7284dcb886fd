#pragma once

#include "models/auditory/cam_scale.h"
#include "models/auditory/pack.h"

#include <span>

namespace poise {

/// Whether each source is heard by itself or against all the others.
enum class Hearing { alone, together };

/// One ear's way from a power spectrum to specific loudness.
class Cochlea {
public:
    virtual ~Cochlea() = default;

    const CamGrid& grid() const noexcept { return grid_; }

    /// `spectra` has a pack for each component of each source in turn, as powers relative to (20 µPa)². Writes a pack
    /// for each filter of each source. Several sources mask each other. Never allocates.
    virtual void hear(std::span<const Pack> spectra, Pack* excitation, Pack* specificLoudness) noexcept = 0;

protected:
    explicit Cochlea(CamGrid grid) : grid_(std::move(grid)) {}

private:
    CamGrid grid_;
};

} // namespace poise
