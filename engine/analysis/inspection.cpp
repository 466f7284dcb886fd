#include "engine/analysis/inspection.h"

#include "engine/analysis/correlation.h"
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

class Inspector final : public AudioReader {
public:
    Inspector(std::unique_ptr<AudioReader> source, const Track& track, Warnings& findings)
        : AudioReader(source->info()), source_(std::move(source)), name_(track.name),
          isHighPassed_(track.processing.highPassHz != 0.0), findings_(findings), sides_(info().channels()) {}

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
        if (clips > 0)
            say(fmt::format("is clipped in {} place{}; no fader can mend that", clips, clips == 1 ? "" : "s"));
        if (clips == 0 && info().coding == Coding::floating && peak_ > 1.0F)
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
        if (std::max(left, right) < frames * dbToPower(-80.0)) return;
        if (std::min(left, right) < std::max(left, right) * dbToPower(-35.0))
            say(fmt::format("is stereo, but its {} side is dead", left < right ? "left" : "right"));
        else if (product_ - sides_[0].sum * sides_[1].sum / frames < -0.6 * std::sqrt(left * right))
            say("has its sides in opposite polarity, so it will vanish in mono");
    }

    std::unique_ptr<AudioReader> source_;
    std::string name_;
    bool isHighPassed_;
    Warnings& findings_;
    std::vector<Side> sides_;
    double product_ = 0.0; ///< Of left and right.
    float peak_ = 0.0F;
    float nextPeak_ = 0.0F; ///< Of all the other blocks.
    bool peakIsClick_ = false;
    std::size_t frames_ = 0, peakAt_ = 0;
    bool ended_ = false;
};

/// The length of a sketch as a vector. Zero if it rests on so few frames that another could match it by chance.
double normOf(std::span<const float> sketch) {
    double squares = 0.0;
    double fourths = 0.0;
    for (const double value : sketch) {
        squares += value * value;
        fourths += value * value * value * value;
    }
    constexpr double fewestFrames = 5.0;
    return squares * squares > fewestFrames * fourths ? std::sqrt(squares) : 0.0;
}

/// Estimates from their sketches how alike the waveforms of two tracks are over the whole song.
class SketchLikeness {
public:
    explicit SketchLikeness(const SongFeatures& song) : song_(song) {
        for (const TrackFeatures& track : song.tracks) norms_.push_back(normOf(track.sketch));
    }

    /// From -1 to 1.
    double operator()(std::size_t a, std::size_t b) const {
        if (norms_[a] == 0.0 || norms_[b] == 0.0) return 0.0;
        return productOf(song_.tracks[a].sketch, song_.tracks[b].sketch) / (norms_[a] * norms_[b]);
    }

private:
    const SongFeatures& song_;
    std::vector<double> norms_;
};

} // namespace

std::unique_ptr<AudioReader> inspected(std::unique_ptr<AudioReader> source, const Track& track, Warnings& findings) {
    return std::make_unique<Inspector>(std::move(source), track, findings);
}

Warnings compareTracks(std::span<const Track> tracks, const SongFeatures& song) {
    const SketchLikeness likeness(song);
    Warnings findings;
    for (std::size_t b = 0; b < tracks.size(); ++b) {
        for (std::size_t a = 0; a < b; ++a) {
            if (tracks[a].processing.alignment != tracks[b].processing.alignment || likeness(a, b) <= 0.995) continue;
            findings.emplace_back(fmt::format(R"("{}" and "{}" are duplicates: they hold the same audio)",
                                              tracks[a].name, tracks[b].name),
                                  "leave one out with --role TRACK=unused");
            break;
        }
    }
    return findings;
}

std::vector<TrackPair> findCancellingPairs(const SongFeatures& song) {
    constexpr double cancelling = -0.35;
    const SketchLikeness likeness(song);
    std::vector<TrackPair> pairs;
    for (std::size_t b = 0; b < song.tracks.size(); ++b)
        for (std::size_t a = 0; a < b; ++a)
            if (likeness(a, b) < cancelling && correlation(song.tracks[a].sketch, song.tracks[b].sketch) < cancelling)
                pairs.push_back({a, b});
    return pairs;
}

} // namespace poise
