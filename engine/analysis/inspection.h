#pragma once

#include "engine/io/audio_reader.h"
#include "engine/session/session.h"
#include "engine/support/warning.h"

/// Faults that an engineer would want to know of. docs/inputs.md lists them. None changes the mix.
namespace poise {

/// Passes the audio on as it is. At its end it adds what it found to `findings`, which must outlive it.
std::unique_ptr<AudioReader> inspected(std::unique_ptr<AudioReader> source, const Track& track, Warnings& findings);

} // namespace poise
