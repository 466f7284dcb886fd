#pragma once

#include "engine/automation/playing.h"
#include "engine/automation/static_mix.h"

namespace poise {

/// The tracks whose faders move as one: the microphones of an instrument and its doubles, or a whole drum kit.
struct Instrument {
    std::vector<std::size_t> tracks;
    Group group = Group::other;
    HopSeries powers{}; ///< Of them all, in the static mix.
    Playing playing{};
};

/// Of every track that sounds, but for effect returns. Muted tracks count, so that a mute moves no other fader.
std::vector<Instrument> findInstruments(const StaticMix& mix);

} // namespace poise
