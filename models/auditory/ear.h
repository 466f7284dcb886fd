#pragma once

#include "models/loudness_model.h"

#include <functional>

namespace poise {

enum class MiddleEar { ansi, chenHu };

/// Between the rows of the ear's tables, in dB against Hz. ISO 532 draws straight lines.
enum class Interpolation { spline, linear };

/// The gain in dB at a frequency in Hz.
using Response = std::function<double(double hz)>;

/// From the sound field to the cochlea.
Response earResponse(SoundField field, MiddleEar middle, Interpolation interpolation = Interpolation::spline);

} // namespace poise
