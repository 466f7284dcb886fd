#pragma once

#include "engine/balance/replay.h"
#include "engine/io/job_context.h"
#include "engine/session/model_choice.h"

#include <Eigen/Core>

namespace poise {

/// Who masks whom, and where. The specific loudness that a track loses in the mix is laid to the other tracks in
/// proportion to their excitation at that place and moment.
struct Masking {
    /// Each region is about 6 Cam wide, the last 9.
    static constexpr std::array<double, 7> regionEdgesHz{20, 200, 600, 1400, 3000, 6000, 16000};

    /// For each region, the part of the row's whole loss that the column causes there. Over all regions a row adds up
    /// to 1, or to 0 if it loses nothing.
    std::array<Eigen::MatrixXd, regionEdgesHz.size() - 1> byRegion;

    Eigen::MatrixXd shares() const;
};

/// One of the tracks that mask another.
struct Masker {
    std::size_t track;
    double share;
    double lowHz, highHz; ///< The region in which it masks most.

    /// Such as "1.4–3 kHz".
    std::string bandText() const;
};

/// Those with a twentieth of the blame or more, the worst first.
std::vector<Masker> maskersOf(const Masking& masking, std::size_t masked);

Masking findMasking(const ModelChoice& choice, const SongFeatures& song, const MixerState& mixer, JobContext& job);

} // namespace poise
