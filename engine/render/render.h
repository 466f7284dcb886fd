#pragma once

#include "engine/io/job_context.h"
#include "engine/render/mix_result.h"
#include "engine/render/stems.h"
#include "engine/session/mixer_state.h"

namespace poise {

class Fader;

/// A renderer plays a session through its faders and their automation. What it gives does not depend on the number of
/// workers.
class Renderer {
public:
    /// All must outlive it.
    Renderer(const Session& session, const MixResult& result, JobContext& job)
        : session_(session), result_(result), mixer_(mixerStateOf(session)), job_(job) {}

    /// Passes on the stereo sum of the tracks, before the master, block by block and in order.
    void sum(const std::function<void(const AudioBlock&)>& take) const;

    /// Passes on the sum of some tracks as it is in the mix, with the result's master. One channel is the left.
    void playStem(std::span<const std::size_t> tracks, std::size_t channels,
                  const std::function<void(const AudioBlock&)>& take) const;

    /// A `StemPass`, with the result's master.
    [[nodiscard]] std::vector<WrittenStem> renderStems(std::span<const Stem> stems, const OutputFormat& format) const;

private:
    Fader faderOf(std::size_t track, double masterDb) const;

    const Session& session_;
    const MixResult& result_;
    MixerState mixer_;
    JobContext& job_;
};

} // namespace poise
