#pragma once

#include "engine/job/mix.h"
#include "engine/render/stems.h"

namespace poise {

struct MixPaths {
    std::filesystem::path mix; ///< .wav or .flac

    // Each of these may be empty, for none.
    std::filesystem::path encoded{}; ///< .mp3 or .opus
    std::vector<Stem> stems{};
    std::filesystem::path moves{};
};

/// The files of a mix. They appear when they are committed.
struct PendingMix {
    PendingFile audio;
    std::optional<PendingFile> encoded{};
    std::vector<PendingFile> others{};
};

/// Freeing the spool makes room on the disk for the stems.
enum class SpoolAfterwards { freed, kept };

/// Writes a mix that was solved with a destination. A codec adds peaks to a limited mix, so that
/// is mastered again until the encoded file has the loudness and the ceiling that were asked for.
PendingMix writeMix(SolvedMix& solved, const MixPaths& paths, JobContext& job,
                    SpoolAfterwards spool = SpoolAfterwards::freed);

} // namespace poise
