#include "engine/live/stream_bus.h"

#include "models/dsp/k_weighting.h"
#include "models/energy/energy_model.h"

namespace poise {

StreamBus::StreamBus(const CoreSetup& setup, const Controls& controls)
    : sum_(setup, setup.streamSides), channelGains_(setup.channels.size()), rider_(setup, controls),
      limiter_(setup.sampleRateHz, true) {
    for (FilteredPower* meter : {&beforeLimiter_, &afterLimiter_})
        meter->prepare(kWeighting(setup.sampleRateHz), sides());
    control(controls);
}

void StreamBus::startStep(std::span<const double> channelGains, std::size_t samples) noexcept {
    std::ranges::copy(channelGains, channelGains_.begin());
    sum_.startStep([&](std::size_t channel) { return channelGains[channel] * rider_.gainOf(channel); }, samples);
}

void StreamBus::mix(const AudioBlock& lines, std::size_t at, std::span<float* const> out) noexcept {
    sum_.mix(lines, at, out);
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
        StereoSample sample{out[0][i], sides() == 2 ? out[1][i] : 0.0F};
        frameLimiting_ = std::min(frameLimiting_, limiter_.process(sample, ceiling));
        for (std::size_t side = 0; side < sides(); ++side) out[side][i] = sample[side];
        framePeak_ = std::max({framePeak_, std::abs(sample[0]), std::abs(sample[1])});
    }
}

double StreamBus::takePower(FilteredPower& meter) const noexcept {
    double sum = 0.0;
    for (std::size_t side = 0; side < sides(); ++side) sum += meter.take(side);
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
