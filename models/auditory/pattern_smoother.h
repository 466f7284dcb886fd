#pragma once

#include "models/auditory/design.h"
#include "models/auditory/inhibition.h"

namespace poise {

/// One track's short-term loudness as ISO 532-3 forms it. Each ear's specific loudness is smoothed in time, place by
/// place, and only then do the ears inhibit each other. So they do that even if they take turns to hear a sound.
class PatternSmoother {
public:
    PatternSmoother(const CamGrid& grid, Smoother smoother);

    void reset() noexcept;

    /// Takes the first `frames` lanes of each ear's specific loudness. The two are one pointer if the ears hear the
    /// same.
    void add(std::array<const Pack*, 2> specific, std::size_t frames, BinauralInhibition& inhibition) noexcept;

    /// In sones, for those frames.
    const Pack& shortTerm(std::size_t ear) const noexcept { return shortTerm_[ear]; }

private:
    void smooth(std::size_t ear, const Pack* specific, std::size_t frames) noexcept;

    Smoother smoother_;
    float spacing_;
    bool earsAlike_ = true; ///< Since the start, so that the left stands for both.
    std::array<std::vector<double>, 2> states_;
    std::array<std::vector<Pack>, 2> smoothed_;
    std::array<Pack, 2> shortTerm_{};
};

} // namespace poise
