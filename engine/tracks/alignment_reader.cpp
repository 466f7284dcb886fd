#include "engine/tracks/alignment_reader.h"

#include "models/dsp/sinc_interpolator.h"
#include "models/dsp/vector_ops.h"

#include <algorithm>
#include <cmath>

namespace poise {
namespace {

/// Delays are written to 0.001 ms, so one that is as near as that allows to a whole number of samples is taken as
/// whole.
double delayInSamples(double delayMs, int sampleRateHz) {
    const double samplesPerMs = sampleRateHz / 1000.0;
    const double samples = delayMs * samplesPerMs;
    return std::abs(samples - std::round(samples)) <= 0.000501 * samplesPerMs ? std::round(samples) : samples;
}

AudioInfo lengthenedBy(std::ptrdiff_t frames, AudioInfo info) {
    info.frames += static_cast<std::size_t>(frames);
    return info;
}

class AlignedReader final : public AudioReader {
public:
    /// It is `growth` frames longer than its source.
    AlignedReader(std::unique_ptr<AudioReader> source, bool inverted, double delaySamples, std::ptrdiff_t growth)
        : AudioReader(lengthenedBy(growth, source->info())), source_(std::move(source)), inverted_(inverted),
          growth_(growth), windows_(info().channels()) {
        auto firstTap = static_cast<std::ptrdiff_t>(std::floor(-delaySamples));
        auto lastTap = firstTap;
        if (const double fraction = -delaySamples - std::floor(-delaySamples); fraction > 0.0) {
            interpolator_.emplace(fraction);
            firstTap -= std::ptrdiff_t{SincInterpolator::centre};
            lastTap = firstTap + std::ptrdiff_t{SincInterpolator::taps} - 1;
        }
        // The windows also cover the frame at `-growth`, as the output ends when that one is past the source's end.
        windowStart_ = std::min(firstTap, -growth);
        firstTapInWindow_ = static_cast<std::size_t>(firstTap - windowStart_);
        overlap_ = static_cast<std::size_t>(std::max(lastTap, -growth) - windowStart_);
    }

    std::size_t read(std::span<float* const> channels, std::size_t frames) override {
        fillTo(frames + overlap_);
        const std::ptrdiff_t count =
            std::clamp<std::ptrdiff_t>(sourceFrames_ + growth_ - position_, 0, static_cast<std::ptrdiff_t>(frames));
        for (std::size_t c = 0; c < channels.size() && count > 0; ++c) {
            std::vector<float>& window = windows_[c];
            const std::span out(channels[c], static_cast<std::size_t>(count));
            if (interpolator_)
                interpolator_->process(&window[firstTapInWindow_], out);
            else
                std::copy_n(&window[firstTapInWindow_], count, out.begin());
            if (inverted_) scale(out, -1.0F, out.data());
            window.erase(window.begin(), window.begin() + count);
        }
        position_ += count;
        return static_cast<std::size_t>(count);
    }

    void startAt(std::size_t frame) override {
        position_ = static_cast<std::ptrdiff_t>(frame);
        sourceFrames_ = std::max<std::ptrdiff_t>(position_ + windowStart_, 0);
        source_->startAt(static_cast<std::size_t>(sourceFrames_));
    }

    std::vector<std::string> warnings() const override { return source_->warnings(); }

private:
    /// With silence before the source's start and after its end.
    void fillTo(std::size_t size) {
        const auto beforeStart = static_cast<std::size_t>(std::max<std::ptrdiff_t>(-position_ - windowStart_, 0));
        const std::size_t filled = std::max(windows_.front().size(), beforeStart);
        std::vector<float*> ends;
        for (std::vector<float>& window : windows_) {
            window.resize(std::max(size, filled));
            ends.push_back(window.data() + filled);
        }
        if (filled < size) sourceFrames_ += static_cast<std::ptrdiff_t>(source_->read(ends, size - filled));
    }

    std::unique_ptr<AudioReader> source_;
    bool inverted_;
    std::ptrdiff_t growth_;
    std::optional<SincInterpolator> interpolator_; ///< Empty for a whole number of samples.

    std::vector<std::vector<float>> windows_; ///< The source's channels, from the frame `position_ + windowStart_`.
    std::ptrdiff_t windowStart_ = 0;
    std::size_t firstTapInWindow_ = 0;
    std::size_t overlap_ = 0; ///< How many more frames a window needs than are made from it.
    std::ptrdiff_t position_ = 0, sourceFrames_ = 0;
};

} // namespace

std::unique_ptr<AudioReader> aligned(std::unique_ptr<AudioReader> source, const Alignment& alignment) {
    if (alignment == Alignment{}) return source;
    const double delaySamples = delayInSamples(alignment.delayMs, source->info().sampleRateHz);
    const double growth = alignment.delayMs > longestFoundDelayMs ? std::ceil(delaySamples) : 0.0;
    return std::make_unique<AlignedReader>(std::move(source), alignment.inverted, delaySamples,
                                           static_cast<std::ptrdiff_t>(growth));
}

} // namespace poise
