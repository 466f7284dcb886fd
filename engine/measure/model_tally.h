#pragma once

#include "engine/analysis/loudness_series.h"
#include "engine/session/model_choice.h"
#include "models/energy/gated_meter.h"
#include "models/energy/loudness_log.h"

namespace poise {

/// In the model's unit. Each is empty where it cannot be measured.
struct ModelReading {
    std::optional<double> global;
    std::optional<double> maxShortTerm, maxLongTerm;
    std::optional<double> stationary; ///< Had it been a steady sound, for a model whose standard defines that.
    std::array<std::optional<double>, descriptorCount> globals;

    std::optional<double> by(Descriptor descriptor) const noexcept {
        return globals[static_cast<std::size_t>(descriptor)];
    }
};

/// A record that keeps what a model makes of one whole file.
class ModelTally {
public:
    /// The choice must outlive it.
    ModelTally(const ModelChoice& choice, const ModelSetup& setup);

    /// Call it for each block of audio.
    void add(const AudioBlock& block) {
        if (gated_) gated_->process(block);
    }

    /// Call it for each frame.
    void add(const LoudnessModel& model, std::size_t track);

    ModelReading reading(const FrameTiming& timing, const SoundingGate& sounding) const;

private:
    std::optional<double> globalBy(Descriptor descriptor, const FrameTiming& timing,
                                   const SoundingGate& sounding) const;

    const ModelChoice* choice_;
    LoudnessSeries series_;
    LoudnessLog log_;                 ///< For an energy model.
    std::optional<GatedMeter> gated_; ///< For gating other than BS.1770's.
    std::vector<double> featureSums_;
};

} // namespace poise
