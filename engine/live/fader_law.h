#pragma once

#include "engine/live/input_stage.h"

#include <memory>

namespace poise {

class ChannelSpectra;

/// One frame, as it came in.
struct HeardFrame {
    AudioBlock audio;
    std::span<const Sound> sounds;
    double masterDb = 0.0;                   ///< Of the main mix.
    const ChannelSpectra* spectra = nullptr; ///< Only the default preset has them.
};

/// The interface of a preset, which decides where the pre-amps and faders go. Only a constructor allocates.
class FaderLaw {
public:
    virtual ~FaderLaw() = default;

    /// Audio thread. Brings the channels' readings up to date, and moves the gains of those that are automatic.
    virtual void onFrame(const HeardFrame& frame, const Controls& controls, Readings& readings) noexcept = 0;
};

// Each sets the gains at which the channels start.
std::unique_ptr<FaderLaw> makeRider(const CoreSetup& setup, const Controls& controls, Readings& readings);
std::unique_ptr<FaderLaw> makeThesisLaw(const CoreSetup& setup, Readings& readings);

} // namespace poise
