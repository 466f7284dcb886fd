#pragma once

#include "engine/live/fader_law.h"
#include "engine/live/model_meter.h"
#include "engine/live/weighted_median.h"

namespace poise {

/// The default preset's feedback loop. It finds what must be added to each channel's K-weighted gain for the chosen
/// model to hear the target balance.
///
/// The model hears every channel as if its fader had already caught up with its level. So the trims answer to timbre
/// and masking alone, and the two loops do not fight.
class ModelTrim {
public:
    /// What the rider knows of a channel.
    struct Standing {
        double levelledDb = 0.0; ///< The gain, less the trim, that would put it at its K-weighted target now.
        bool playing = false;
        bool steady = false; ///< Its level has not just changed, so the model's reading is current.
        Limits trimDb{0.0, 0.0};
    };

    ModelTrim(const CoreSetup& setup, const Controls& controls);

    void onFrame(const HeardFrame& frame, const Controls& controls, std::span<const Standing> standings,
                 Readings& readings) noexcept;

    double trimDb(std::size_t channel) const noexcept { return trimsDb_[channel]; }

    /// To be added to every trim, so that together they leave the level of the mix as it was.
    double commonDb() const noexcept { return commonDb_; }

private:
    void adjust(std::span<const ModelMeter::Reading> heard, const Controls& controls,
                std::span<const Standing> standings, Readings& readings) noexcept;
    void keepMixLevel(const Controls& controls) noexcept;

    ModelChoice model_;
    std::vector<double> trimsDb_;
    double commonDb_ = 0.0;
    double zeroLu_ = 0.0; ///< What the model reads for a target of 0 LU.
    std::vector<ModelMeter::Cue> cues_;
    WeightedMedian median_;
    ModelMeter meter_;
};

} // namespace poise
