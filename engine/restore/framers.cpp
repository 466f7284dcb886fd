#include "engine/restore/framers.h"

#include "engine/io/reader_adapters.h"
#include "models/dsp/decibels.h"
#include "models/dsp/denormals.h"

namespace poise::restore {
namespace {

/// A frame is a kernel's length of the left channel, and then of the right.
class WaveformFramer final : public Framer {
public:
    WaveformFramer(const Network& network, std::unique_ptr<AudioReader> reader)
        : reader_(std::move(reader)), stride_(network.stride), kernel_(network.decoder.rows()),
          kept_(kernel_ - stride_, 2) {
        readInto(kept_, 0);
    }

    void read(Eigen::Ref<Matrix> frames) override {
        Matrix samples(kept_.rows() + frames.cols() * stride_, 2);
        samples.topRows(kept_.rows()) = kept_;
        readInto(samples, kept_.rows());
        for (Eigen::Index i = 0; i < frames.cols(); ++i)
            frames.col(i) << samples.col(0).segment(i * stride_, kernel_), samples.col(1).segment(i * stride_, kernel_);
        kept_ = samples.bottomRows(kept_.rows());
    }

private:
    void readInto(Matrix& samples, Eigen::Index first) {
        const std::array channels{samples.data() + first, samples.data() + samples.rows() + first};
        readPadded(*reader_, std::span(channels).first(reader_->info().channels()),
                   static_cast<std::size_t>(samples.rows() - first));
        if (reader_->info().channels() == 1) samples.col(1) = samples.col(0);
    }

    std::unique_ptr<AudioReader> reader_;
    Eigen::Index stride_, kernel_;
    Matrix kept_; ///< What the next frame shares with the last.
};

/// For each step of a frame its peak, that peak's nearness to the ceiling, and its level; and for the whole frame the
/// level of the sides, and of the middle in five bands. assets/training/delimiter/model.py does the same.
class EnvelopeFramer final : public Framer {
public:
    EnvelopeFramer(const Network& network, std::unique_ptr<AudioReader> reader)
        : reader_(std::move(reader)),
          samplesInStep_(static_cast<double>(network.stride * reader_->info().sampleRateHz) / stepsInFrame /
                         network.sampleRateHz) {
        constexpr std::array cornersHz{150.0, 600.0, 2400.0, 7000.0};
        for (std::size_t i = 0; i < cornersHz.size(); ++i) {
            const auto butterworth = [&](FilterStage::Shape shape) {
                const FilterStage stage{shape, cornersHz[i], 1.0 / std::numbers::sqrt2};
                return BiquadFilter{cookbookFilter({&stage, 1}, reader_->info().sampleRateHz).front()};
            };
            lowPasses_[i] = butterworth(FilterStage::Shape::lowPass);
            highPasses_[i] = butterworth(FilterStage::Shape::highPass);
        }
    }

    void read(Eigen::Ref<Matrix> frames) override {
        const ScopedNoDenormals noDenormals;
        const std::size_t first = startOfStep(step_);
        const std::size_t length = startOfStep(step_ + frames.cols() * stepsInFrame) - first;
        AudioBuffer audio(reader_->info().channels(), length + 1);
        readPadded(*reader_, audio.channels(), length);
        for (Eigen::Index i = 0; i < frames.cols(); ++i)
            frames.col(i) = nextFrame(audio.channels().front(), audio.channels().back(), first);
    }

private:
    using Envelopes = Eigen::Array<float, envelopeCount, 1>;

    std::size_t startOfStep(Eigen::Index step) const noexcept {
        return static_cast<std::size_t>(static_cast<double>(step) * samplesInStep_);
    }

    static float levelOf(double energy, std::size_t samples) {
        return 0.25F * std::log(static_cast<float>(energy) / static_cast<float>(std::max<std::size_t>(samples, 1)) +
                                1e-5F) +
               1.0F;
    }

    /// The channels start at sample `first` of the sound.
    Envelopes nextFrame(const float* left, const float* right, std::size_t first) {
        Envelopes frame;
        std::array<double, 6> energies{};
        const std::size_t start = startOfStep(step_);
        for (Eigen::Index step = 0; step < stepsInFrame; ++step, ++step_) {
            float peak = 0.0F;
            double energy = 0.0;
            for (std::size_t i = startOfStep(step_) - first, end = startOfStep(step_ + 1) - first; i < end; ++i) {
                peak = std::max({peak, std::abs(left[i]), std::abs(right[i])});
                const double middle = (left[i] + right[i]) / 2.0;
                energy += middle * middle;
                energies[0] += (middle - right[i]) * (middle - right[i]);
                double rest = middle;
                for (std::size_t band = 0; band < lowPasses_.size(); ++band) {
                    const double x = lowPasses_[band](rest);
                    energies[band + 1] += x * x;
                    rest = highPasses_[band](middle);
                }
                energies.back() += rest * rest;
            }
            frame[step] = 2.0F * peak - 1.0F;
            frame[stepsInFrame + step] = -0.4F * std::log(1.001F - std::min(peak, 1.0F));
            frame[2 * stepsInFrame + step] = levelOf(energy, startOfStep(step_ + 1) - startOfStep(step_));
        }
        std::ranges::transform(energies, &frame[3 * stepsInFrame],
                               [&](double energy) { return levelOf(energy, startOfStep(step_) - start); });
        return frame;
    }

    std::unique_ptr<AudioReader> reader_;
    double samplesInStep_;
    Eigen::Index step_ = 0;
    std::array<BiquadFilter, 4> lowPasses_{}, highPasses_{};
};

} // namespace

Eigen::Index frameRowsOf(const Network& network) noexcept {
    return network.input == Network::Input::envelopes ? envelopeCount : 2 * network.decoder.rows();
}

std::unique_ptr<Framer> framerFor(const Network& network, std::unique_ptr<AudioReader> reader,
                                  const ProgrammeReading& reading) {
    const double peakDbfs = reading.samplePeakDbfs.value_or(0.0);
    if (network.input == Network::Input::envelopes)
        return std::make_unique<EnvelopeFramer>(network, amplified(std::move(reader), -peakDbfs));
    // Mono is heard on both sides. A sound too short to have a loudness counts by its peak.
    const double lufs =
        reading.integratedLufs.value_or(peakDbfs - 12.0) + (reader->info().channels() == 1 ? powerToDb(2.0) : 0.0);
    return std::make_unique<WaveformFramer>(
        network, resampled(amplified(std::move(reader), -14.0 - lufs), network.sampleRateHz));
}

} // namespace poise::restore
