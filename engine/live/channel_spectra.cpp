#include "engine/live/channel_spectra.h"

#include "models/dsp/vector_ops.h"

namespace poise {
namespace {

/// By Goertzel's recurrence.
double powerAt(double radiansPerSample, std::span<const float> samples) noexcept {
    const double twiceCosine = 2.0 * std::cos(radiansPerSample);
    double last = 0.0;
    double before = 0.0;
    for (const float sample : samples) before = std::exchange(last, sample + twiceCosine * last - before);
    return last * last + before * before - twiceCosine * last * before;
}

} // namespace

ChannelSpectra::ChannelSpectra(const CoreSetup& setup)
    : sampleRateHz_(setup.sampleRateHz),
      stride_(static_cast<std::size_t>(std::max(1L, std::lround(sampleRateHz_ / 9600.0)))),
      framesPerSpectrum_(setup.mode == MixMode::speech ? mostFramesPerSpectrum : mostFramesPerSpectrum / 2),
      window_(Window::LinSpaced(0.0F, std::numbers::pi_v<float>).sin().square()) {
    window_ /= std::sqrt(window_.square().sum() * bins);
    std::size_t line = 0;
    strips_.reserve(setup.channels.size());
    for (const ChannelSetup& channel : setup.channels)
        strips_.push_back({std::exchange(line, line + channel.lines), channel.lines});
}

void ChannelSpectra::add(const AudioBlock& frame) noexcept {
    ++frames_;
    const std::size_t kept = (frame.frames - skipped_ + stride_ - 1) / stride_;
    const auto first = static_cast<std::size_t>(oldest_);
    const std::size_t beforeWrap = std::min<std::size_t>(kept, windowLength - first);
    oldest_ = static_cast<Eigen::Index>(first + kept) % windowLength;
    for (Strip& strip : strips_) {
        const float* left = frame[strip.firstLine].data() + skipped_;
        const float* right = frame[strip.firstLine + strip.lines - 1].data() + skipped_;
        const float weight = strip.lines == 1 ? 0.5F : std::numbers::sqrt2_v<float> / 2.0F;
        // The rings leave the cache between frames.
        for (std::size_t n = 0; &strip != &strips_.back() && n < kept; n += 16)
            __builtin_prefetch((&strip + 1)->ring.data() + (first + n) % windowLength, 1);
        const auto keep = [&](std::size_t from, std::size_t to, float* out) {
            for (std::size_t n = from * stride_; n < to * stride_; n += stride_) *out++ = weight * (left[n] + right[n]);
        };
        keep(0, beforeWrap, strip.ring.data() + first);
        keep(beforeWrap, kept, strip.ring.data());
        if (fresh()) transform(strip);
    }
    skipped_ = skipped_ + kept * stride_ - frame.frames;
}

void ChannelSpectra::transform(Strip& strip) noexcept {
    Eigen::Map<Window> samples(fft_.samples().data());
    const Eigen::Index older = windowLength - oldest_;
    samples.head(older) = strip.ring.tail(older) * window_.head(older);
    samples.tail(oldest_) = strip.ring.head(oldest_) * window_.tail(oldest_);
    fft_.forward();
    squaredMagnitudes({reinterpret_cast<const float*>(fft_.bins().data()), windowLength}, strip.spectrum.data());
}

double ChannelSpectra::unfoldedHz(double bin, std::size_t channel, const AudioBlock& frame) const noexcept {
    const double foldHz = sampleRateHz_ / static_cast<double>(stride_);
    const double lowestHz = foldHz * bin / windowLength;
    const Strip& strip = strips_[channel];
    std::pair strongest{0.0, lowestHz};
    for (std::size_t image = 0; image < stride_; ++image) {
        const std::size_t folds = (image + 1) / 2;
        const double hz = foldHz * static_cast<double>(folds) + (image % 2 == 0 ? lowestHz : -lowestHz);
        double power = 0.0;
        for (std::size_t line = strip.firstLine; line < strip.firstLine + strip.lines; ++line)
            power += powerAt(2.0 * std::numbers::pi * hz / sampleRateHz_, frame[line]);
        strongest = std::max(strongest, {power, hz});
    }
    return strongest.second;
}

} // namespace poise
