#include "engine/live/master.h"

#include "models/dsp/vector_ops.h"

namespace poise {

MasterSection::MasterSection(const CoreSetup& setup, double levelDb, double cutDb)
    : limiter_(setup.preset == Preset::standard ? std::optional(Limiter(setup.sampleRateHz, setup.lookAhead))
                                                : std::nullopt),
      fall_(1.0 - smoothingStep(0.25, setup.sampleRateHz)), // 35 dB a second. The thesis gives no figure.
      rise_(limiter_ ? dbToAmplitude(2.0 / setup.sampleRateHz) : 1.0),
      holdSamples_(static_cast<std::size_t>(setup.sampleRateHz)),
      gainDelay_(latencySamples()), level_{smoothingStep(0.03, setup.sampleRateHz), dbToAmplitude(levelDb)},
      cut_(dbToAmplitude(std::min(cutDb, 0.0))) {}

void MasterSection::control(double levelDb, const Controls& controls) noexcept {
    constexpr float thesisHeadroom = 0.5F;
    wantedLevel_ = dbToAmplitude(levelDb);
    // A step of 24 bits under, so that no rounding takes a sample over.
    ceiling_ = limiter_ ? static_cast<float>(dbToAmplitude(controls.ceilingDbfs) - 0x1p-23) : thesisHeadroom;
    frozen_ = controls.frozen;
}

void MasterSection::process(std::span<float* const> sides, std::size_t samples, float* gains) noexcept {
    if (passPlainly(sides, samples, gains)) return;
    for (std::size_t i = 0; i < samples; ++i) {
        if (std::abs(level_(wantedLevel_) - wantedLevel_) < 1e-6 * wantedLevel_) level_.value = wantedLevel_;
        const auto gain = static_cast<float>(level_.value * cut_);
        StereoSample sample{};
        for (std::size_t side = 0; side < sides.size(); ++side) sample[side] = gain * sides[side][i];
        if (!frozen_) follow(std::max(std::abs(sample[0]), std::abs(sample[1])));

        const float limiting = limiter_ ? limiter_->process(sample, ceiling_) : 1.0F;
        for (std::size_t side = 0; side < sides.size(); ++side) sides[side][i] = sample[side];
        if (gains) gains[i] = gainDelay_(gain) * limiting;
        framePeak_ = std::max({framePeak_, std::abs(sample[0]), std::abs(sample[1])});
        frameLimiting_ = std::min(frameLimiting_, limiting);
    }
}

/// Nearly always there is nothing to do but apply a gain. This gives the same samples as the long way round.
bool MasterSection::passPlainly(std::span<float* const> sides, std::size_t samples, float* gains) noexcept {
    if (level_.value != wantedLevel_ || cut_ != 1.0 || !limiter_ || !limiter_->idle()) return false;
    const auto gain = static_cast<float>(wantedLevel_);
    const float peak = gain * std::max(peakOf({sides.front(), samples}), peakOf({sides.back(), samples}));
    if (peak > ceiling_) return false;
    for (float* side : sides) scale({side, samples}, gain, side);
    if (gains) std::fill_n(gains, samples, gain);
    framePeak_ = std::max(framePeak_, peak);
    return true;
}

void MasterSection::follow(float peak) noexcept {
    if (peak > ceiling_) {
        cut_ *= fall_;
        samplesUnder_ = 0;
    } else if (++samplesUnder_ > holdSamples_) {
        cut_ = std::min(1.0, cut_ * rise_);
    }
}

void MasterSection::report(OutputReading& reading) noexcept {
    reading.masterDb = 2.0 * powerToDb(level_.value * cut_);
    reading.cutDb = 2.0 * powerToDb(cut_);
    reading.peakDbfs = fallingPeakDb(reading.peakDbfs, std::exchange(framePeak_, 0.0F));
    reading.limiterDb = -fallingPeakDb(-reading.limiterDb, 1.0 / std::exchange(frameLimiting_, 1.0F));
}

} // namespace poise
