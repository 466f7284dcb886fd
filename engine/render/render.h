#pragma once

#include "engine/analysis/features.h"
#include "engine/io/job_context.h"
#include "engine/render/spool.h"
#include "engine/render/stems.h"
#include "engine/session/session.h"

namespace poise {

class ProgrammeMeter;

inline constexpr double staticCeilingDbtp = -1.0;

/// What decided the master gain.
enum class MasterLimit {
    loudness, ///< The mix is as loud as was asked.
    truePeak, ///< It would have passed the ceiling.
    silence,  ///< There is nothing to hear, so the gain is 0 dB.
    fullMix,  ///< It is that of the mix with nothing muted.
};

/// What the limiter did to a mix.
struct Limiting {
    static constexpr double mostAllowedDb = 12.0;

    double mostDb = 0.0;   ///< The deepest gain reduction.
    double meanDb = 0.0;   ///< The mean gain reduction while it acts.
    double share = 0.0;    ///< Of the song's time, that in which it acts.
    std::size_t times = 0; ///< How often it starts to act.
};

struct Master {
    double gainDb = 0.0;
    MasterLimit setBy = MasterLimit::silence;
    std::optional<double> integratedLufs; ///< Of the mix as written.
    std::optional<double> truePeakDbtp;
    std::optional<Limiting> limiting{}; ///< Empty if the mix has no limiter.
};

/// The gain that takes what was metered to `wantedLufs`, as far as the ceiling allows. With none it is 0 dB.
Master chooseMaster(const ProgrammeMeter& meter, std::optional<double> wantedLufs, double ceilingDbtp);

/// The gain that the full mix had. Only if the mix would then clip is it lowered, to the ceiling.
Master keepMaster(const ProgrammeMeter& meter, double fullMixDb, double ceilingDbtp);

/// A renderer plays a session through fixed faders. What it gives does not depend on the number of workers.
class Renderer {
public:
    /// All must outlive it.
    Renderer(const Session& session, const SongFeatures& song, JobContext& job)
        : session_(session), song_(song), job_(job) {}

    /// Sums the tracks and finds the master gain. With no `loudnessLufs`, as for a song of nothing but noise floors,
    /// that stays at 0 dB. Unless `spool` is null, it gets the sum, before the master.
    Master meter(std::optional<double> loudnessLufs, Spool* spool) const;

    /// The same, by `keepMaster`.
    Master meterAt(double fullMixDb, Spool* spool) const;

    /// A `StemPass`.
    [[nodiscard]] std::vector<WrittenStem> renderStems(std::span<const Stem> stems, const OutputFormat& format,
                                                       double masterGainDb) const;

private:
    void play(ProgrammeMeter& meter, Spool* spool) const;

    const Session& session_;
    const SongFeatures& song_;
    JobContext& job_;
};

} // namespace poise
