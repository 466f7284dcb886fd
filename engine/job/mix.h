#pragma once

#include "engine/io/job_context.h"
#include "engine/render/mix_result.h"
#include "engine/session/panning.h"

namespace poise {

/// Whether the analysis of one session holds for the other.
bool shareAnalysis(const Session& a, const Session& b);
std::shared_ptr<const Analysis> analyseSong(const Session& session, JobContext& job);

std::vector<Width> widthsOf(const SongFeatures& song, std::span<const Activity> activity);

struct MixRequest {
    std::filesystem::path output;
    std::vector<std::filesystem::path> stems{}; ///< For each track, or none.
    std::filesystem::path movesFile{};          ///< Empty for none. Not for a static mix.
    Panning panning = Panning::asInSession;
    bool keepsAutomation = false;
    std::shared_ptr<const Analysis> analysis{}; ///< Null to listen afresh.
};

/// A mix whose files appear when they are committed.
struct PendingMix {
    MixResult result;
    PendingFile audio;
    std::vector<PendingFile> others;
};

/// Analyses, solves and renders. It leaves the static gains and pans in `session`, which must have tracks.
PendingMix mix(Session& session, const MixRequest& request, JobContext& job);

} // namespace poise
