#pragma once

#include "models/dsp/filtered_power.h"
#include "models/dsp/frame_clock.h"
#include "models/loudness_model.h"

namespace poise {

/// Loudness as weighted mean-square power, summed over a track's channels: short-term over 400 ms, long-term over
/// 3 s. Its features are each channel's weighted power in the latest 10 ms.
class EnergyModel final : public LoudnessModel {
public:
    struct Design {
        Weighting (*weighting)(int sampleRateHz);
        double (*channelWeight)(Speaker); ///< A factor on power.
    };

    static constexpr std::size_t shortTermFrames = 40;
    static constexpr std::size_t longTermFrames = 300;

    explicit EnergyModel(Design design) noexcept : design_(design) {}

    void prepare(const ModelSetup& setup) override;
    void reset() noexcept override;
    void process(const AudioBlock& block, FrameObserver* observer) override;
    void replay(std::span<const Replayed> tracks, std::size_t frames, FrameObserver* observer) override;

    FrameTiming timing() const noexcept override;
    std::span<const float> features(std::size_t track) const noexcept override;
    Loudness loudness(std::size_t track) const noexcept override;

private:
    struct Track {
        std::vector<double> channelWeights;
        std::vector<float> channelPowers;
        /// A ring of frame powers, held twice over so that any window of it is contiguous.
        std::array<float, 2 * longTermFrames> powers{};
    };

    void record(Track& track, double power) const noexcept;
    std::span<const float> latest(std::size_t track, std::size_t frames) const noexcept;

    Design design_;
    FrameClock clock_;
    FilteredPower filter_;
    std::vector<Track> tracks_;
    std::size_t frame_ = 0;
    std::size_t samplesInFrame_ = 0;
};

/// The design of ITU-R BS.1770. Its -0.691 dB is in the channel weights, so that 10 log10 of a power is in LUFS.
EnergyModel::Design bs1770() noexcept;

} // namespace poise
