#pragma once

#include "engine/live/show.h"
#include "tests/simulator/acoustics.h"

namespace poise::test {

/// A microphone that hears the loudspeakers, from the end of the sound check.
struct Loop {
    std::size_t microphone;
    double resonanceHz;
    double marginDb; ///< How far its gain may rise from where the sound check left it before it howls.
};

/// What a show did with a sound check and what came after it.
struct Performance {
    Samples mix;                  ///< Its left side.
    std::vector<Readings> frames; ///< After each 10 ms.
    Readings checked;             ///< At the end of the sound check.
    std::vector<std::string> news;
    std::vector<double> fedBackDbfs{}; ///< What came round the loop in each frame since the sound check.

    const ChannelReading& at(double seconds, std::size_t channel) const;

    /// A channel's gain at some time, from the gain that the sound check found for it.
    double rideDb(double seconds, std::size_t channel) const;

    /// The lowest and the highest `rideDb` of any of these channels between two times.
    Limits rideSpanDb(std::span<const std::size_t> channels, double from, double to) const;
};

/// `onFrame` may work the controls. It gets the time at which each frame starts.
Performance perform(const Session& session, const Audio& inputs, double checkSeconds,
                    const std::optional<Loop>& loop = {}, const std::function<void(Show&, double)>& onFrame = {});

} // namespace poise::test
