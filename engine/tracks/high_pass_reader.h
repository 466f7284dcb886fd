#pragma once

#include "engine/io/audio_reader.h"

namespace poise {

/// Returns the source itself if the frequency is zero.
std::unique_ptr<AudioReader> highPassed(std::unique_ptr<AudioReader> source, double cutoffHz);

} // namespace poise
