#include "engine/analysis/inspection.h"

#include "engine/support/text.h"
#include "models/dsp/decibels.h"
#include "models/dsp/vector_ops.h"

#include <fmt/format.h>

#include <utility>

namespace poise {
namespace {

/// Counts the flat tops in one channel, near full scale.
struct ClipCounter {
    static constexpr float lowestTop = 0.89F; // -1 dBFS: a clipped take is often normalised afterwards.

    std::size_t count = 0;
    float last = 0.0F;
    std::size_t run = 0;

    /// The crest of a low note repeats a value too, but it is not met at a slope.
    void addExact(std::span<const float> samples) noexcept {
        constexpr float leastStep = 0x1p-12F;
        for (const float sample : samples) {
            if (sample != last)
                run = std::abs(sample) >= lowestTop && std::abs(sample - last) > leastStep ? 1 : 0;
            else if (run > 0 && ++run == 3)
                ++count;
            last = sample;
        }
    }

    /// A codec ruffles flat tops, but the samples still crowd there. Even a sine spends hardly longer in the top band
    /// than in the next.
    void addRuffled(std::span<const float> samples) noexcept {
        const auto countAbove = [samples](float level) {
            return std::ranges::count_if(samples, [level](float sample) { return std::abs(sample) >= level; });
        };
        const auto top = countAbove(lowestTop) - countAbove(1.12F);
        if (top >= 24 && top > 2 * (countAbove(0.66F) - countAbove(lowestTop))) ++count;
    }
};

bool hasPanMatrix(const TrackSource& source) {
    return source.envelope.pan ||
           std::ranges::any_of(source.clips, [](const Clip& clip) { return clip.edit.envelope.pan.has_value(); });
}

class Inspector final : public AudioReader {
public:
    Inspector(std::unique_ptr<AudioReader> source, const Track& track, Warnings& findings)
        : AudioReader(source->info()), source_(std::move(source)), name_(track.name),
          isHighPassed_(track.processing.highPassHz != 0.0), isEdited_(track.source.isEdited()),
          isPanned_(hasPanMatrix(track.source)), findings_(findings), sides_(info().channels()) {}

    std::size_t read(std::span<float* const> channels, std::size_t frames) override {
        const std::size_t count = source_->read(channels, frames);
        if (count > 0) look({channels, count});
        if (count < frames && !std::exchange(ended_, true)) {
            reportLevels();
            if (sides_.size() == 2 && info().origin == Origin::elsewhere) reportSides();
        }
        return count;
    }

    std::vector<std::string> warnings() const override { return source_->warnings(); }

private:
    struct Side {
        double sum = 0.0, energy = 0.0;
        ClipCounter clips;
    };

    void look(const AudioBlock& block) {
        float peak = 0.0F;
        double energy = 0.0;
        for (std::size_t c = 0; c < sides_.size(); ++c) {
            Side& side = sides_[c];
            const Sums own = sumsOf(block[c], block[c].data());
            side.sum += own.sum;
            side.energy += own.dot;
            energy = std::max<double>(energy, own.dot);
            peak = std::max(peak, own.peak);
            if (own.peak < ClipCounter::lowestTop) continue;
            if (info().coding == Coding::lossy)
                side.clips.addRuffled(block[c]);
            else
                side.clips.addExact(block[c]);
        }
        if (sides_.size() == 2) product_ += dot(block[0], block[1].data());
        nextPeak_ = std::max(nextPeak_, std::min(peak, peak_));
        if (peak > peak_) {
            peak_ = peak;
            peakAt_ = frames_;
            peakIsClick_ = energy < 16.0 * peak * peak;
        }
        frames_ += block.frames;
    }

    void say(const std::string& finding) { findings_.emplace_back(fmt::format("\"{}\" {}", name_, finding)); }

    double seconds(std::size_t frames) const { return static_cast<double>(frames) / info().sampleRateHz; }

    void reportLevels() {
        const auto frames = static_cast<double>(frames_);
        std::size_t clips = 0;
        double offset = 0.0;
        for (const Side& side : sides_) {
            clips = std::max(clips, side.clips.count);
            // Part of a wave has a mean too, so it must be a fair share of a sound that is long enough.
            const double mean = seconds(frames_) >= 0.25 ? std::abs(side.sum) / frames : 0.0;
            if (mean > 0.003 && mean > 0.03 * std::sqrt(side.energy / frames)) offset = std::max(offset, mean);
        }
        if (clips > 0) say(fmt::format("is clipped in {}; no fader can mend that", countText(clips, "place")));
        if (clips == 0 && !isEdited_ && info().coding == Coding::floating && peak_ > 1.0F)
            say(fmt::format("peaks at {:+.1f} dBFS; nothing is lost here, but other programs may clip it",
                            2.0 * powerToDb(peak_)));
        if (offset > 0.0 && !isHighPassed_)
            say(fmt::format(
                "has a DC offset of {:.1f}% of full scale; a high-pass filter (--high-pass) will take it out",
                100.0 * offset));
        if (peakIsClick_ && nextPeak_ > 0.0F && peak_ > 10.0F * nextPeak_)
            say(fmt::format("has a click near {:.1f} s, {:.0f} dB above all else, which may keep the whole mix quiet",
                            seconds(peakAt_), 2.0 * powerToDb(peak_ / nextPeak_)));
    }

    void reportSides() {
        const auto frames = static_cast<double>(std::max<std::size_t>(frames_, 1));
        const double left = sides_[0].energy - sides_[0].sum * sides_[0].sum / frames;
        const double right = sides_[1].energy - sides_[1].sum * sides_[1].sum / frames;
        if (isPanned_ || std::max(left, right) < frames * dbToPower(-80.0)) return;
        if (std::min(left, right) < std::max(left, right) * dbToPower(-35.0))
            say(fmt::format("is stereo, but its {} side is dead", left < right ? "left" : "right"));
        else if (product_ - sides_[0].sum * sides_[1].sum / frames < -0.6 * std::sqrt(left * right))
            say("has its sides in opposite polarity, so it will vanish in mono");
    }

    std::unique_ptr<AudioReader> source_;
    std::string name_;
    bool isHighPassed_;
    bool isEdited_, isPanned_; ///< By a DAW, so that its level or its sides are not those of a recording.
    Warnings& findings_;
    std::vector<Side> sides_;
    double product_ = 0.0; ///< Of left and right.
    float peak_ = 0.0F;
    float nextPeak_ = 0.0F; ///< Of all the other blocks.
    bool peakIsClick_ = false;
    std::size_t frames_ = 0, peakAt_ = 0;
    bool ended_ = false;
};

} // namespace

std::unique_ptr<AudioReader> inspected(std::unique_ptr<AudioReader> source, const Track& track, Warnings& findings) {
    return std::make_unique<Inspector>(std::move(source), track, findings);
}

} // namespace poise
