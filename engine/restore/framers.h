#pragma once

#include "engine/io/audio_reader.h"
#include "engine/restore/network.h"
#include "models/energy/programme_meter.h"

namespace poise::restore {

inline constexpr Eigen::Index stepsInFrame = 4, envelopeCount = 3 * stepsInFrame + 6;

/// A reader that cuts a sound into the frames that a network takes.
class Framer {
public:
    virtual ~Framer() = default;

    /// Fills the columns with the next frames. Past the end of the sound, it goes on with silence.
    virtual void read(Eigen::Ref<Matrix> frames) = 0;
};

Eigen::Index frameRowsOf(const Network& network) noexcept;

/// The reader is mono or stereo, and `reading` is of all of it. Waveforms are brought to -14 LUFS and the network's
/// rate. Envelopes are taken at the sound's own rate, as resampling would blur the ceiling, and against its peak.
std::unique_ptr<Framer> framerFor(const Network& network, std::unique_ptr<AudioReader> reader,
                                  const ProgrammeReading& reading);

} // namespace poise::restore
