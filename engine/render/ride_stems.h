#pragma once

#include "engine/analysis/features.h"
#include "engine/io/audio_writer.h"
#include "engine/session/session.h"
#include "engine/support/workers.h"
#include "models/dsp/delay_line.h"

namespace poise {

/// A writer that writes each track as it is in a ridden mix, from the core's channel outputs and master gains.
class RideStems {
public:
    /// The master's gains come `latencySamples` after the channels that they apply to. A stem for which `mayClip` is
    /// set is written as float.
    RideStems(const Session& session, const SongFeatures& song, std::span<const std::filesystem::path> paths,
              std::size_t latencySamples, const std::vector<bool>& mayClip);

    /// Takes every line, and writes all but the first `skipped` samples.
    void write(const AudioBlock& lines, const float* masterGains, std::size_t skipped, Workers& workers);

    [[nodiscard]] std::vector<PendingFile> finish() &&;

private:
    struct Stem {
        AudioWriter writer;
        std::array<std::size_t, 2> lines;
        std::array<double, 2> pan;
        std::array<DelayLine, 2> delays;
    };
    std::vector<Stem> stems_;
};

} // namespace poise
