#include "engine/live/stream_bus.h"

#include "engine/session/panning.h"
#include "models/dsp/k_weighting.h"
#include "models/energy/energy_model.h"

namespace poise {

StreamBus::StreamBus(const CoreSetup& setup, const Controls& controls)
    : sides_(setup.streamSides), channelGains_(setup.channels.size()), rider_(setup, controls),
      limiter_(setup.sampleRateHz, true) {
    std::size_t firstLine = 0;
    for (std::size_t channel = 0; channel < setup.channels.size(); ++channel) {
        const std::size_t lines = setup.channels[channel].lines;
        for (std::size_t i = 0; i < std::max(lines, sides_); ++i)
            sends_.push_back({channel, firstLine + i % lines, i % sides_, lines});
        firstLine += lines;
    }
    audible_.resize(sends_.size());
    for (FilteredPower* meter : {&beforeLimiter_, &afterLimiter_})
        meter->prepare(kWeighting(setup.sampleRateHz), sides_);
    control(controls);
}

void StreamBus::control(const Controls& controls) noexcept {
    for (Send& send : sends_) { // As in `OutputBus`.
        const double pan = sides_ == 2 ? controls.channels[send.channel].pan : 0.0;
        send.panGain = (send.linesOfChannel > sides_ ? 0.5 : 1.0) * panGains(pan, send.linesOfChannel)[send.side];
    }
}

void StreamBus::startStep(std::span<const double> channelGains, std::size_t samples) noexcept {
    std::ranges::copy(channelGains, channelGains_.begin());
    for (Send& send : sends_)
        send.ramp.moveTo(static_cast<float>(send.panGain * channelGains[send.channel] * rider_.gainOf(send.channel)),
                         samples);
}

void StreamBus::mix(const AudioBlock& lines, std::size_t at, std::span<float* const> out) noexcept {
    for (std::size_t side = 0; side < sides_; ++side) {
        std::size_t count = 0;
        for (const Send& send : sends_)
            if (send.side == side && !send.ramp.silent())
                audible_[count++] = {lines[send.line].data(), send.ramp.start, send.ramp.slope};
        std::fill_n(out[side], lines.frames, 0.0F);
        addRamped(std::span(audible_).first(count), at, {out[side], lines.frames});
    }
    const AudioBlock mixed{out, lines.frames};
    beforeLimiter_.add(mixed, 0, lines.frames);
    limit(out, lines.frames);
    afterLimiter_.add(mixed, 0, lines.frames);
    frameSamples_ += lines.frames;
}

void StreamBus::limit(std::span<float* const> out, std::size_t samples) noexcept {
    // On hard-limited noise, other meters read up to half a decibel over ours. This keeps them all under -1 dBTP.
    constexpr float ceiling = 0.85F;
    for (std::size_t i = 0; i < samples; ++i) {
        StereoSample sample{out[0][i], sides_ == 2 ? out[1][i] : 0.0F};
        frameLimiting_ = std::min(frameLimiting_, limiter_.process(sample, ceiling));
        for (std::size_t side = 0; side < sides_; ++side) out[side][i] = sample[side];
        framePeak_ = std::max({framePeak_, std::abs(sample[0]), std::abs(sample[1])});
    }
}

double StreamBus::takePower(FilteredPower& meter) const noexcept {
    double sum = 0.0;
    for (std::size_t side = 0; side < sides_; ++side) sum += meter.take(side);
    return bs1770ChannelWeight(Speaker::centre) * sum / static_cast<double>(frameSamples_);
}

void StreamBus::onFrame(std::span<const Sound> sounds, const Controls& controls, Readings& readings) noexcept {
    const double unlimitedPower = takePower(beforeLimiter_);
    const double power = takePower(afterLimiter_);
    frameSamples_ = 0;
    rider_.onFrame({sounds, channelGains_, power, unlimitedPower}, controls, readings.channels);

    StreamReading& reading = readings.stream;
    rider_.report(reading);
    shortTermPowers_[readings.frames % shortTermPowers_.size()] = static_cast<float>(power);
    reading.shortTermLufs = meterDb(sumOf(shortTermPowers_) / static_cast<double>(shortTermPowers_.size()));
    reading.peakDbfs = fallingPeakDb(reading.peakDbfs, std::exchange(framePeak_, 0.0F));
    reading.limiterDb = -fallingPeakDb(-reading.limiterDb, 1.0 / std::exchange(frameLimiting_, 1.0F));
}

} // namespace poise
