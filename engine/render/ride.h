#pragma once

#include "engine/io/job_context.h"
#include "engine/render/automation.h"
#include "engine/render/fader_moves.h"
#include "engine/render/render.h"
#include "engine/render/ride_log.h"
#include "engine/render/ride_plan.h"

namespace poise {

/// A ride runs the real-time core over a session's files.
class Ride {
public:
    /// All must outlive it.
    Ride(const Session& session, const SongFeatures& song, RidePlan& plan, JobContext& job)
        : session_(session), song_(song), plan_(plan), job_(job) {}

    /// Plays the song unheard, to set the plan's master. `staticMasterDb` is the master of the static mix.
    void rehearse(double staticMasterDb);

    /// What to keep of a performance. Each may be null.
    struct Keep {
        Spool* spool = nullptr; ///< It gets the mix, after the master.
        Automation* automation = nullptr;
        FaderMoves* moves = nullptr;
    };

    /// Plays the song as rehearsed, and meters it.
    Master perform(RideLog& log, const Keep& keep) const;

    /// A `StemPass`: it plays the song again, to the same sample.
    [[nodiscard]] std::vector<WrittenStem> renderStems(std::span<const Stem> stems, const OutputFormat& format) const;

private:
    Readings loop(const RidePlan& plan, std::size_t loopSamples, std::size_t leastSeconds) const;
    void settleTrims(double staticMasterDb);
    void findMaster(double staticMasterDb);
    void settleThesis();

    const Session& session_;
    const SongFeatures& song_;
    RidePlan& plan_;
    JobContext& job_;
};

} // namespace poise
