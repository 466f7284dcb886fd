#pragma once

#include "engine/job/mastering.h"
#include "engine/job/song_analysis.h"
#include "engine/session/panning.h"

namespace poise {

std::vector<Width> widthsOf(const SongFeatures& song, std::span<const Activity> activity);

struct SolveRequest {
    Panning panning = Panning::asInSession;
    std::shared_ptr<const Analysis> analysis{}; ///< Null to listen afresh.
    ByTrack<double> pans{}, nudgesDb{};         ///< As in `MixOptions`.
    Destination destination{};                  ///< For a caller that will go on to `writeMix`.
};

/// A solved mix is a session with its static gains and pans, and all that metering it has shown.
struct SolvedMix {
    Session session;
    MixResult result;
    Warnings warnings{}; ///< About this mix. They are not added to the job's, as many mixes are only tried.

    std::unique_ptr<Spool> spool{}; ///< What `writeMix` needs.

    double seconds() const noexcept { return static_cast<double>(result.song.samples) / result.song.sampleRateHz; }
};

/// Analyses, solves and meters a session, and writes nothing.
SolvedMix solveMix(Session session, const SolveRequest& request, const JobContext& job);

} // namespace poise
