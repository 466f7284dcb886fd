#include "engine/listening/stimuli/clip.h"

#include "engine/io/reader_adapters.h"
#include "models/dsp/fir_filter.h"

#include <algorithm>
#include <cmath>
#include <numbers>

namespace poise::listening {
namespace {

class ClipReader final : public AudioReader {
public:
    ClipReader(std::span<const std::vector<float>> channels, int sampleRateHz)
        : AudioReader({.sampleRateHz = sampleRateHz,
                       .layout = defaultLayout(channels.size()),
                       .frames = channels.front().size(),
                       .exactLength = true}),
          channels_(channels) {}

    std::size_t read(std::span<float* const> channels, std::size_t frames) override {
        frames = std::min(frames, info().frames - position_);
        for (std::size_t c = 0; c < channels_.size(); ++c)
            std::copy_n(channels_[c].data() + position_, frames, channels[c]);
        position_ += frames;
        return frames;
    }

    std::vector<std::string> warnings() const override { return {}; }

private:
    std::span<const std::vector<float>> channels_;
    std::size_t position_ = 0;
};

} // namespace

Clip::Clip(std::unique_ptr<AudioReader> reader, const Cut& cut) : sampleRateHz_(cut.sampleRateHz) {
    reader = resampled(atMostStereo(std::move(reader)), cut.sampleRateHz);
    channels_.assign(reader->info().channels(), std::vector<float>(cut.frames));
    std::vector<float*> pointers(channels_.size());
    std::ranges::transform(channels_, pointers.begin(), [](std::vector<float>& channel) { return channel.data(); });
    if (cut.first > 0) reader->startAt(cut.first);
    soundFrames_ = reader->read(pointers, cut.frames);
}

void Clip::shorten(std::size_t frames) {
    for (std::vector<float>& samples : channels_) samples.resize(std::min(samples.size(), frames));
    soundFrames_ = std::min(soundFrames_, frames);
}

void Clip::makeStereo() {
    if (channels_.size() == 1) channels_.push_back(channels_.front());
}

void Clip::lowPass(double cutoffHz) {
    // The window that cuts the filter to 50 ms spreads this edge over 80 Hz, which leaves room on both sides.
    const double edge = cutoffHz * 15.0 / 14.0 / sampleRateHz_;
    FirFilter filter([edge](double frequency) { return frequency < edge ? 1.0 : 0.0; },
                     static_cast<std::size_t>(sampleRateHz_) / 40 * 2, channels_.size());
    for (std::size_t c = 0; c < channels_.size(); ++c) {
        std::vector<float>& samples = channels_[c];
        samples.resize(samples.size() + filter.delay());
        filter.process(c, samples);
        samples.erase(samples.begin(), samples.begin() + static_cast<std::ptrdiff_t>(filter.delay()));
    }
}

void Clip::fade(double inSeconds, double outSeconds) {
    const auto rise = [this](auto sample, double seconds, std::size_t length) {
        const auto frames = std::min(static_cast<std::size_t>(seconds * sampleRateHz_), length / 2);
        for (std::size_t i = 0; i < frames; ++i)
            *sample++ *= static_cast<float>(
                0.5 - 0.5 * std::cos(std::numbers::pi * static_cast<double>(i) / static_cast<double>(frames)));
    };
    for (std::vector<float>& samples : channels_) {
        rise(samples.begin(), inSeconds, samples.size());
        rise(samples.rbegin(), outSeconds, samples.size());
    }
}

std::unique_ptr<AudioReader> Clip::play() const {
    return std::make_unique<ClipReader>(channels_, sampleRateHz_);
}

} // namespace poise::listening
