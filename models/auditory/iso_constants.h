#pragma once

#include "models/auditory/moore_cochlea.h"

/// The tables of ISO 532-2 and ISO 532-3. They are second-hand: docs/accuracy.md names the sources.
namespace poise {

MooreConstants isoStationaryConstants();  ///< ISO 532-2's.
MooreConstants isoTimeVaryingConstants(); ///< ISO 532-3's.

/// By ISO 532-3's table, which runs from 0 to 120 phon. Beyond that its end slopes go on.
double isoTimeVaryingPhons(double sones);

} // namespace poise
