#pragma once

#include "engine/support/gain_curve.h"

/// Ardour passes the automation of a fader or a trim through a one-pole low-pass filter at 25 Hz. What is heard
/// therefore lags behind what is drawn by 6.4 ms, and its corners are rounded.
namespace poise::ardour {

/// What is heard of automation.
GainCurve afterSmoothing(const GainCurve& drawn);

/// The automation to draw so that this curve is heard. It has a second point only at a sharp corner. A fall of more
/// than 1.4 dB in a millisecond cannot be followed.
GainCurve beforeSmoothing(const GainCurve& heard);

} // namespace poise::ardour
