#pragma once

#include "models/auditory/design.h"

namespace poise {

/// Makes the design for a way of listening.
using Designer = std::function<AuditoryDesign(const Listening&)>;

/// A model of the given design. Its features are the power spectrum of each side of a track, left before right.
std::unique_ptr<LoudnessModel> makeAuditoryModel(Designer designer);

} // namespace poise
