#pragma once

#include "engine/io/job_context.h"
#include "engine/render/automation.h"
#include "engine/render/render.h"
#include "engine/render/ride_log.h"
#include "engine/render/ride_plan.h"

namespace poise {

/// Runs the real-time core over a session's files.
class Ride {
public:
    /// All but the plan must outlive it.
    Ride(const Session& session, const SongFeatures& song, RidePlan plan, JobContext& job);

    /// Plays the song unheard, to set the master. `staticMasterDb` is the master of the static mix.
    void rehearse(double staticMasterDb);

    struct Performance {
        Master master;
        PendingFile audio;
        std::vector<PendingFile> stems;
    };

    /// Writes the mix, and any stems. Unless `automation` is null, it gets the moves.
    [[nodiscard]] Performance perform(const std::filesystem::path& output,
                                      std::span<const std::filesystem::path> stemPaths, RideLog& log,
                                      Automation* automation);

private:
    Readings loop(const RidePlan& plan, std::size_t loopSamples, std::size_t leastSeconds) const;
    void settleTrims(double staticMasterDb);
    void findMaster(double staticMasterDb);
    void settleThesis();
    std::vector<bool> stemsThatMayClip() const;

    const Session& session_;
    const SongFeatures& song_;
    RidePlan plan_;
    JobContext& job_;
    MasterLimit setBy_ = MasterLimit::truePeak;
    std::vector<double> stemPeaksDb_; ///< Before pan and master.
};

} // namespace poise
