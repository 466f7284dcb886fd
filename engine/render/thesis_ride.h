#pragma once

#include "engine/io/job_context.h"
#include "engine/render/mix_result.h"

namespace poise {

struct ThesisRide {
    Automation automation;
    std::vector<FaderTravel> travels;
    double masterDb = 0.0; ///< Where the master stands at the start.
};

/// Runs the real-time core with a thesis preset over a session's files, and records what its faders and master do. The
/// targets are those of the static balance.
ThesisRide rideAsInThesis(const Session& session, const MixResult& result, JobContext& job);

} // namespace poise
