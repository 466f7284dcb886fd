#include "models/auditory/pattern_smoother.h"

namespace poise {

PatternSmoother::PatternSmoother(const CamGrid& grid, Smoother smoother)
    : smoother_(smoother), spacing_(static_cast<float>(grid.spacing)) {
    states_.fill(std::vector<double>(grid.cams.size()));
    smoothed_.fill(std::vector<Pack>(grid.cams.size()));
}

void PatternSmoother::reset() noexcept {
    earsAlike_ = true;
    std::ranges::fill(states_[0], 0.0);
}

void PatternSmoother::add(std::array<const Pack*, 2> specific, std::size_t frames,
                          BinauralInhibition& inhibition) noexcept {
    if (earsAlike_ && specific[0] != specific[1]) {
        earsAlike_ = false;
        std::ranges::copy(states_[0], states_[1].begin());
    }
    smooth(0, specific[0], frames);
    if (!earsAlike_) {
        smooth(1, specific[1], frames);
        inhibition.apply(smoothed_[0].data(), smoothed_[1].data());
    }
    for (std::size_t ear = 0; ear < 2; ++ear) {
        Pack sum;
        for (const Pack& filter : smoothed_[earsAlike_ ? 0 : ear]) addPacks({&filter, 1}, &sum);
        shortTerm_[ear] = scaled(sum, spacing_);
    }
}

void PatternSmoother::smooth(std::size_t ear, const Pack* specific, std::size_t frames) noexcept {
    std::vector<double>& states = states_[ear];
    // The places are the inner loop, as each frame must wait for the one before it.
    for (std::size_t lane = 0; lane < frames; ++lane) {
        for (std::size_t i = 0; i < states.size(); ++i) {
            smoother_.step(states[i], specific[i].at[lane]);
            smoothed_[ear][i].at[lane] = static_cast<float>(states[i]);
        }
    }
}

} // namespace poise
