#pragma once

#include "engine/balance/loudness_predictor.h"
#include "engine/io/job_context.h"
#include "engine/session/session.h"

namespace poise {

/// Gives the session's focus track back the loudness that masking takes from it (after Ward et al. 2012): at the same
/// master, it is then as loud among the others as it was by itself. If its gain's limit leaves it short, there is a
/// warning.
///
/// The least change that does so lies along the gradient of its partial loudness. It raises the track, and lowers each
/// other track by that track's share in masking it. A locked fader stays, even that of the focus.
void bringIntoFocus(Session& session, const SongFeatures& song, std::span<const Activity> activity, double masterDb,
                    JobContext& job);

} // namespace poise
