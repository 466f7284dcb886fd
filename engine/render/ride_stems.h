#pragma once

#include "engine/render/stems.h"
#include "engine/session/session.h"
#include "engine/support/workers.h"
#include "models/dsp/delay_line.h"

namespace poise {

/// A writer that writes stems as they are in a ridden mix, from the core's channel outputs and master gains.
class RideStems {
public:
    /// The master's gains come `latencySamples` after the channels that they apply to.
    RideStems(const Session& session, std::span<const std::size_t> linesOfTracks, std::span<const Stem> stems,
              const OutputFormat& format, std::size_t latencySamples);

    /// Takes every line, and writes all but the first `skipped` samples.
    void write(const AudioBlock& lines, const float* masterGains, std::size_t skipped, Workers& workers);

    [[nodiscard]] std::vector<WrittenStem> finish() &&;

private:
    /// One track's way to the left and the right.
    struct Send {
        std::array<std::size_t, 2> lines;
        std::array<double, 2> pan;
    };
    struct Output {
        StemWriter writer;
        std::vector<Send> sends;
        std::array<DelayLine, 2> delays;
    };
    std::vector<Output> outputs_;
};

} // namespace poise
