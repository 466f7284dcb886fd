#pragma once

#include "engine/analysis/features.h"
#include "engine/io/file.h"
#include "engine/io/job_context.h"
#include "engine/session/session.h"

namespace poise {

class ProgrammeMeter;

inline constexpr double staticCeilingDbtp = -1.0;

/// What decided the master gain.
enum class MasterLimit {
    loudness, ///< The mix is as loud as was asked.
    truePeak, ///< It would have passed the ceiling.
    silence,  ///< There is nothing to hear, so the gain is 0 dB.
};

struct Master {
    double gainDb = 0.0;
    MasterLimit setBy = MasterLimit::silence;
    std::optional<double> integratedLufs; ///< Of the mix as written.
    std::optional<double> truePeakDbtp;
};

/// The gain that takes what was metered to `wantedLufs`, as far as the ceiling allows. With none it is 0 dB.
Master chooseMaster(const ProgrammeMeter& meter, std::optional<double> wantedLufs, double ceilingDbtp);

std::string floatStemWarning(const Track& track);

/// The mix before its master. It waits on disk, which spares decoding every track again.
struct Premix {
    PendingFile spool;
    Master master;
};

/// Turns a session's gains and pans into audio files, which appear when they are committed. Their bytes do not depend
/// on the number of workers.
class Renderer {
public:
    /// All must outlive it.
    Renderer(const Session& session, const SongFeatures& song, JobContext& job)
        : session_(session), song_(song), job_(job) {}

    /// Sums the tracks, in scratch space beside `path`, and finds the master gain. With no `loudnessLufs`, as for a
    /// song of nothing but noise floors, that stays at 0 dB.
    Premix premix(const std::filesystem::path& path, std::optional<double> loudnessLufs) const;

    [[nodiscard]] PendingFile writeMix(const Premix& premix, const std::filesystem::path& path) const;

    /// Each track as it is in the mix, and as long. One that would clip alone is written as float, with a warning.
    [[nodiscard]] std::vector<PendingFile> renderStems(std::span<const std::filesystem::path> paths,
                                                       double masterGainDb) const;

private:
    const Session& session_;
    const SongFeatures& song_;
    JobContext& job_;
};

} // namespace poise
