#pragma once

#include "engine/render/mix_result.h"
#include "engine/session/mixer_state.h"

namespace poise {

/// A finished mix, and the means to do more with it: what every export starts from.
struct MixedSong {
    std::string_view title;
    const Session& session;
    const MixResult& result;
    const File& audio;
    JobContext& job;
    MixerState mixer = mixerStateOf(session);

    double seconds() const noexcept { return static_cast<double>(result.song.samples) / result.song.sampleRateHz; }
};

} // namespace poise
