#pragma once

#include "models/loudness_model.h"

#include <functional>

namespace poise {

enum class MiddleEar { ansi, chenHu };

/// The gain in dB at a frequency in Hz.
using Response = std::function<double(double hz)>;

/// From the sound field to the cochlea.
Response earResponse(SoundField field, MiddleEar middle);

} // namespace poise
