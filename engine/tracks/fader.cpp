#include "engine/tracks/fader.h"

#include "engine/tracks/track_reader.h"
#include "models/dsp/vector_ops.h"

namespace poise {

Fader::Fader(const Track& track, const ChannelStrip& strip, int sampleRateHz, Caches& caches, double masterGainDb,
             const GainCurve* automation)
    : Fader(openTrackForMix(track, sampleRateHz, caches), strip, masterGainDb, automation) {}

Fader::Fader(std::unique_ptr<AudioReader> reader, ChannelStrip strip, double masterGainDb, const GainCurve* automation)
    : reader_(std::move(reader)), automation_(automation) {
    if (automation) strip.gainDb = 0.0;
    gains_ = strip.sideGains(reader_->info().channels(), masterGainDb);
}

void Fader::addTo(float* left, float* right, std::size_t frames) {
    thread_local AudioBuffer scratch(2, stepFrames);
    const auto channels = scratch.channels().first(reader_->info().channels());
    const std::size_t count = reader_->read(channels, frames);
    if (automation_)
        for (float* channel : channels)
            applyCurve(*automation_, reader_->info().sampleRateHz, played_, {channel, count});
    played_ += count;
    if (channels.size() == 1) return addPanned({channels.front(), count}, gains_, left, right);
    addScaled({channels.front(), count}, gains_[0], left);
    addScaled({channels.back(), count}, gains_[1], right);
}

void playInto(std::span<Fader> faders, std::span<float* const> stereo, std::size_t frames) {
    for (std::size_t at = 0; at < frames; at += Fader::stepFrames) {
        const std::size_t count = std::min(frames - at, Fader::stepFrames);
        for (float* side : stereo) std::fill_n(side + at, count, 0.0F);
        for (Fader& fader : faders) fader.addTo(stereo[0] + at, stereo[1] + at, count);
    }
}

} // namespace poise
