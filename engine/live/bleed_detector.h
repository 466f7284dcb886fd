#pragma once

#include "engine/live/input_stage.h"

namespace poise {

/// A detector that tells when a microphone hears only its neighbour: its level rises and falls with that of a louder
/// channel. Channels that are meant to hear one source, such as those of a drum kit, are not compared.
class BleedDetector {
public:
    explicit BleedDetector(const CoreSetup& setup);

    /// Takes one frame of every channel.
    void add(std::span<const Sound> sounds) noexcept;

    bool followsAnother(std::size_t channel) const noexcept;

private:
    struct History {
        const Role* role;
        double power = 0.0, lastDb = silenceDb;
        MovingAverage meanPower;
    };

    float product(std::size_t a, std::size_t b) const noexcept { return products_[a * channels_.size() + b]; }

    std::vector<History> channels_;
    std::vector<float> changesDb_;
    std::vector<float> products_; ///< A moving average of each channel's change times each other's.
    std::size_t frames_ = 0;
};

} // namespace poise
