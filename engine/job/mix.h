#pragma once

#include "engine/job/song_analysis.h"
#include "engine/render/fader_moves.h"
#include "engine/render/mix_result.h"
#include "engine/render/ride_plan.h"
#include "engine/session/panning.h"

namespace poise {

std::vector<Width> widthsOf(const SongFeatures& song, std::span<const Activity> activity);

struct SolveRequest {
    Panning panning = Panning::asInSession;
    std::shared_ptr<const Analysis> analysis{}; ///< Null to listen afresh.
    bool keepsAutomation = false;
    ByTrack<double> pans{}, nudgesDb{}; ///< As in `MixOptions`.

    // These are for a caller that will go on to `writeMix`.
    std::filesystem::path spoolBeside{}; ///< Where the mix will be written. If it is empty, no audio is kept.
    bool keepsMoves = false;
};

/// A solved mix is a session with its static gains and pans, and all that metering it has shown.
struct SolvedMix {
    Session session;
    MixResult result;
    Warnings warnings{}; ///< About this mix. They are not added to the job's, as many mixes are only tried.

    // What `writeMix` needs.
    std::optional<Spool> spool{};
    std::optional<RidePlan> ride{};
    FaderMoves moves{};

    double seconds() const noexcept { return static_cast<double>(result.song.samples) / result.song.sampleRateHz; }
};

/// Analyses, solves and meters a session, and writes nothing.
SolvedMix solveMix(Session session, const SolveRequest& request, const JobContext& job);

struct MixPaths {
    std::filesystem::path mix;
    std::vector<Stem> stems{};
    std::filesystem::path moves{}; ///< Empty for none.
};

/// The files of a mix. They appear when they are committed.
struct PendingMix {
    PendingFile audio;
    std::vector<PendingFile> others;
};

/// Writes a mix that was solved with a spool, and frees the spool.
PendingMix writeMix(SolvedMix& solved, const MixPaths& paths, JobContext& job);

} // namespace poise
