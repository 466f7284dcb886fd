#pragma once

#include "engine/listening/test.h"

namespace poise::listening {

/// The stimuli that one listener's browser may ask for. It knows each only by its place here, and one stimulus may
/// have several places.
class Playlist {
public:
    /// Returns its place.
    std::size_t add(const Stimulus& stimulus) {
        stimuli_.push_back(&stimulus);
        return stimuli_.size() - 1;
    }

    std::size_t size() const noexcept { return stimuli_.size(); }
    const Stimulus& operator[](std::size_t place) const noexcept { return *stimuli_[place]; }

private:
    std::vector<const Stimulus*> stimuli_;
};

} // namespace poise::listening
