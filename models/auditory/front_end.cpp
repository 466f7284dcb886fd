#include "models/auditory/front_end.h"

#include "models/dsp/decibels.h"
#include "models/dsp/vector_ops.h"

namespace poise {
namespace {

/// The published filter has 4097 taps at 32 to 48 kHz. At other rates it is kept about as long in time.
std::size_t earFilterOrder(int sampleRateHz) {
    std::size_t order = 128;
    for (int rateHz = 1'600; rateHz < sampleRateHz; rateHz *= 2) order *= 2;
    return order;
}

} // namespace

FrontEnd::FrontEnd(const AuditoryDesign& design, const ModelSetup& setup)
    : sampleRateHz_(setup.sampleRateHz),
      hop_(setup.frameStep * static_cast<std::size_t>(std::lround(design.hopSeconds * sampleRateHz_))),
      spectrum_(design.bands, design.sampling, design.binHz, sampleRateHz_, hop_) {
    std::size_t firstChannel = 0;
    for (const ChannelLayout& layout : setup.tracks) {
        for (std::size_t side = 0; side < sidesOf(layout); ++side)
            sides_.emplace_back().channelGains = channelsOfSide(layout, side, firstChannel);
        firstChannel += layout.size();
    }

    if (design.earFiltersWaveform) {
        earFilter_.emplace(
            [&](double cyclesPerSample) { return dbToAmplitude(design.ear(cyclesPerSample * sampleRateHz_)); },
            earFilterOrder(sampleRateHz_), sides_.size());
    } else {
        for (const Component& component : components())
            earWeights_.push_back(static_cast<float>(dbToPower(design.ear(component.hz))));
    }
    // Twice what is needed at once, so that old samples are seldom moved.
    for (Side& side : sides_)
        side.samples.resize(
            2 * (timing().latencySamples + spectrum_.reach() + Pack::lanes * hop_ + Spectrum::spareSamples));
    reset();
}

void FrontEnd::reset() noexcept {
    if (earFilter_) earFilter_->reset();
    for (Side& side : sides_) std::ranges::fill(side.samples, 0.0F);
    filled_ = spectrum_.reach(); // The silence before the start.
    nextCentre_ = timing().latencySamples;
}

FrameTiming FrontEnd::timing() const noexcept {
    return {.rateHz = sampleRateHz_ / static_cast<double>(hop_),
            .firstSeconds = 0.0,
            .latencySamples = spectrum_.reach() + (earFilter_ ? earFilter_->delay() : 0)};
}

FrontEnd::Step FrontEnd::process(const AudioBlock& block, std::size_t first, Pack* spectra) noexcept {
    const std::size_t reach = spectrum_.reach();
    const std::size_t count = std::min(block.frames - first, nextCentre_ + (Pack::lanes - 1) * hop_ + reach - filled_);
    if (filled_ + count + Spectrum::spareSamples > sides_.front().samples.size()) {
        const std::size_t spent = nextCentre_ - reach;
        for (Side& side : sides_) std::copy_n(&side.samples[spent], filled_ - spent, side.samples.begin());
        filled_ -= spent;
        nextCentre_ -= spent;
    }

    const std::size_t end = filled_ + count;
    const std::size_t frames = end < nextCentre_ + reach ? 0 : (end - nextCentre_ - reach) / hop_ + 1;
    for (std::size_t i = 0; i < sides_.size(); ++i) {
        gatherSide(sides_[i].channelGains, block, first, {&sides_[i].samples[filled_], count});
        if (earFilter_) earFilter_->process(i, {&sides_[i].samples[filled_], count});
        if (frames == 0) continue;

        Pack* powers = spectra + i * components().size();
        spectrum_.analyse(&sides_[i].samples[nextCentre_], frames, powers);
        for (std::size_t k = 0; k < earWeights_.size(); ++k) powers[k] = scaled(powers[k], earWeights_[k]);
    }
    filled_ = end;
    nextCentre_ += frames * hop_;
    return {count, frames};
}

} // namespace poise
