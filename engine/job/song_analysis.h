#pragma once

#include "engine/io/job_context.h"
#include "engine/render/mix_result.h"

namespace poise {

/// Whether the session has a focus for which its gains are still to be solved.
bool isFocusing(const Session& session);

/// Whether the analysis of one session holds for the other.
bool shareAnalysis(const Session& a, const Session& b);

/// Listens to a song as its faders will hear it. It leaves out each newly imported track that is the sum of others, and
/// gives the tracks the processing that the session's settings ask for. Nothing else in the session changes.
std::shared_ptr<const Analysis> analyseSong(Session& session, JobContext& job);

} // namespace poise
