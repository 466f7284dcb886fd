#include "engine/live/input_stage.h"

#include "models/dsp/k_weighting.h"
#include "models/dsp/vector_ops.h"
#include "models/energy/energy_model.h"

namespace poise {

std::size_t linesOf(const CoreSetup& setup) noexcept {
    std::size_t lines = 0;
    for (const ChannelSetup& channel : setup.channels) lines += channel.lines;
    return lines;
}

InputStage::InputStage(const CoreSetup& setup, const Controls& controls, double stepRateHz)
    : removesOffsets_(setup.preset == Preset::standard), calibration_(bs1770ChannelWeight(Speaker::centre)),
      frame_(linesOf(setup), FrameClock{setup.sampleRateHz}.longest()), taken_(linesOf(setup)),
      sounds_(setup.channels.size()) {
    const MovingAverage slow{smoothingStep(0.25, stepRateHz)};
    const MovingAverage quick{smoothingStep(0.05, stepRateHz)};
    for (std::size_t channel = 0; channel < sounds_.size(); ++channel) {
        const std::size_t count = setup.channels[channel].lines;
        lines_.insert(lines_.end(), count, {channel, 1.0 / static_cast<double>(count), slow, slow, quick});
        filters_.insert(
            filters_.end(), count,
            {controls.channels[channel].highPassHz, setup.sampleRateHz, FrameClock{setup.sampleRateHz}.longest()});
    }
    weighting_.prepare(kWeighting(setup.sampleRateHz), lines_.size());
}

void InputStage::control(const Controls& controls) noexcept {
    for (std::size_t i = 0; i < lines_.size(); ++i)
        filters_[i].setCutoff(controls.channels[lines_[i].channel].highPassHz);
}

AudioBlock InputStage::take(const AudioBlock& block, std::size_t first, std::size_t count, std::size_t at) noexcept {
    for (std::size_t i = 0; i < lines_.size(); ++i) {
        // Between callbacks the frame leaves the cache, and its pieces are too short for the processor to foresee.
        constexpr std::size_t floatsPerCacheLine = 16;
        for (std::size_t n = 0; i + 2 < lines_.size() && n < count; n += floatsPerCacheLine)
            __builtin_prefetch(frame_[i + 2] + at + n, 1);
        copySane(block[i].subspan(first, count), static_cast<float>(lines_[i].offset.value), frame_[i] + at);
        filters_[i].process({frame_[i] + at, count});
        taken_[i] = frame_[i] + at;
    }
    return {taken_, count};
}

std::span<const Sound> InputStage::measure(std::size_t first, std::size_t count) noexcept {
    // A full-scale kick drum reads half of this.
    constexpr double faultyOffset = 0.02;
    const auto length = static_cast<double>(count);
    weighting_.add(frame(first + count), first, count);
    std::ranges::fill(sounds_, Sound{});
    for (std::size_t i = 0; i < lines_.size(); ++i) {
        Line& line = lines_[i];
        const std::span<const float> samples(frame_[i] + first, count);
        const Sums sums = sumsOf(samples, samples.data());
        Sound& sound = sounds_[line.channel];
        sound.weightedPower += calibration_ * weighting_.take(i) / length;
        sound.power += line.shareOfChannel * sums.dot / length;
        sound.peak = std::max<double>(sound.peak, sums.peak);

        const double mean = line.smoothMean(line.mean(sums.sum / length + line.offset.value));
        if (removesOffsets_) line.offset(std::abs(mean) > faultyOffset ? mean : 0.0);
    }
    return sounds_;
}

} // namespace poise
