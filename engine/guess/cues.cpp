#include "engine/guess/cues.h"

#include <algorithm>

namespace poise::guess {
namespace {

using Bands = Eigen::Array<float, bandCount, 1>;

float voicing(const Pitch& pitch) {
    return rampBetween(pitch.clarity, 0.6F, 0.85F);
}

/// A frame in logarithms. The floors hide noise, dither and whatever a codec left out.
struct Levels {
    float bels;
    Bands shapeBels;

    explicit Levels(const Frame& frame)
        : bels(std::log10(frame.power + 1e-5F)), shapeBels((frame.bandPowers + 1e-5F * frame.power + 3e-7F).log10()) {
        shapeBels -= bels;
    }
};

class CueWriter {
public:
    explicit CueWriter(const std::vector<Frame>& frames) : frames_(frames), levels_(frames.begin(), frames.end()) {
        float total = 1e-9F;
        for (; now_ < std::ssize(frames_); ++now_) {
            usualShapeBels_ += loudWeight() * levels(0).shapeBels;
            usualOctaves_ += loudWeight() * frame(0).pitch.octaves;
            total += loudWeight();
        }
        usualShapeBels_ /= total;
        usualOctaves_ /= total;
    }

    Cues write() {
        Cues cues;
        cues.weights.resize(2, std::ssize(frames_));
        for (now_ = 0; now_ < std::ssize(frames_); ++now_) {
            cues.weights.col(now_) << loudWeight(), rampBetween(levels(0).bels, -3.5F, -2.0F);
            addEnvelope();
            addSpectrum();
            addSpectralChange();
            addPitch();
        }
        cues.values = Eigen::MatrixXf::Map(values_.data(), std::ssize(values_) / now_, now_);
        return cues;
    }

private:
    std::size_t indexAt(int offset) const {
        return static_cast<std::size_t>(std::clamp<std::ptrdiff_t>(now_ + offset, 0, std::ssize(frames_) - 1));
    }
    const Frame& frame(int offset) const { return frames_[indexAt(offset)]; }
    const Levels& levels(int offset) const { return levels_[indexAt(offset)]; }
    float loudWeight() const { return rampBetween(levels(0).bels, -1.6F, -0.3F); }
    void add(float value) { values_.push_back(value); }

    void addEnvelope() {
        add(levels(0).bels + 1.0F);
        for (const int offset : {-12, -6, -3, -1, 1, 2, 4, 8, 16}) {
            const float change = levels(offset).bels - levels(0).bels;
            add(std::copysign(std::sqrt(std::abs(change) + 0.01F) - 0.1F, change) * 1.5F);
        }
        add(2.0F * std::log(frame(0).crest / 3.0F));
    }

    void addSpectrum() {
        for (const float bels : levels(0).shapeBels) add((bels + 2.2F) * 0.7F);
        const Bands unusual = levels(0).shapeBels - usualShapeBels_;
        for (int band = 0; band < bandCount; band += 3) add(unusual.segment<3>(band).mean());
        // Vowels move the middle of the spectrum about, where playing harder only tilts it.
        const auto middle = unusual.segment<9>(6);
        add(0.75F * (middle.tail<7>() - 2.0F * middle.segment<7>(1) + middle.head<7>()).abs().mean());
    }

    void addSpectralChange() {
        for (const int offset : {-2, 2, 6}) {
            const Bands change = (levels(offset).shapeBels - levels(0).shapeBels).abs();
            for (int band = 0; band < bandCount; band += 6)
                add(2.0F * std::sqrt(change.segment<6>(band).mean()) - 1.0F);
        }
        for (const int offset : {-1, 3, 10}) add(2.0F * (frame(offset).ripple * frame(0).ripple).sum() - 1.0F);
        // A sibilant beside a vowel.
        for (const int offset : {-6, -3, 4}) add((levels(offset).shapeBels.tail<3>().mean() + 3.0F) * 0.7F);
    }

    void addPitch() {
        const Pitch& pitch = frame(0).pitch;
        add(-std::log10(1.005F - pitch.clarity) * 1.5F - 1.0F);
        add(voicing(pitch) * pitch.octaves);
        add(voicing(pitch) * std::min(std::abs(pitch.octaves - usualOctaves_), 1.0F) * 2.0F);
        for (const int offset : {-5, -2, -1, 1, 2, 5}) {
            const Pitch& other = frame(offset).pitch;
            const float both = voicing(pitch) * voicing(other);
            const float semitones = interval(pitch, other);
            add(both);
            add(both * std::log1p(std::min(std::abs(semitones), 3.0F) / 0.04F) * 0.6F);
            if (std::abs(offset) == 2) add(both * std::tanh(3.0F * semitones));
        }
        const Pitch& low = frame(0).lowPitch;
        add(-std::log10(1.01F - low.clarity) * 1.5F - 1.0F);
        add(voicing(low) * (low.octaves + 0.5F));
        for (const int offset : {-2, 3, 15}) {
            const Pitch& other = frame(offset).lowPitch;
            const float both = voicing(low) * voicing(other);
            add(both);
            add(both * std::min(std::abs(interval(low, other)), 1.5F));
        }
    }

    const std::vector<Frame>& frames_;
    std::vector<Levels> levels_;
    Bands usualShapeBels_ = Bands::Zero();
    float usualOctaves_ = 0.0F;
    std::ptrdiff_t now_ = 0;
    std::vector<float> values_;
};

} // namespace

Cues cuesOf(const std::vector<Frame>& frames) {
    return CueWriter(frames).write();
}

} // namespace poise::guess
