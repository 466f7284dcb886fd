#pragma once

#include "engine/analysis/low_end.h"

/// These tell a track's own low sound from rumble, hum and spill.
namespace poise {

/// What a track may have of its own in the lowest octaves.
enum class LowSounds {
    none,  ///< A hi-hat or a snare has no notes.
    notes, ///< A voice or a guitar has notes, but no thumps.
    any,   ///< A kit, a synthesiser or a finished stem may have anything that is not always there.
};

/// Whether most of the track's own sound is as low as that of a kick or a bass.
bool isMostlyBass(const LowEnd& lowEnd);

/// The highest cutoff that spares the track's own sound, up to `highestHz`.
double sparingCutoffHz(const LowEnd& lowEnd, LowSounds sounds, double highestHz);

} // namespace poise
