#include "engine/restore/delimiter_gain.h"

#include "engine/io/reader_adapters.h"
#include "engine/restore/framers.h"
#include "engine/restore/inference.h"
#include "engine/support/errors.h"
#include "engine/support/system.h"
#include "models/dsp/decibels.h"
#include "models/dsp/vector_ops.h"

namespace poise::restore {
namespace {

class GainedReader final : public AudioReader {
public:
    GainedReader(std::unique_ptr<AudioReader> source, std::shared_ptr<const DelimiterGain> curve, double share)
        : AudioReader(asFloating(source->info())), source_(std::move(source)), curve_(std::move(curve)),
          share_(static_cast<float>(share)) {}

    std::size_t read(std::span<float* const> channels, std::size_t frames) override {
        gains_.resize(source_->read(channels, frames));
        curve_->read(position_, info().sampleRateHz, gains_);
        for (float* channel : channels)
            for (std::size_t i = 0; i < gains_.size(); ++i) channel[i] *= share_ * gains_[i] + (1.0F - share_);
        position_ += gains_.size();
        return gains_.size();
    }

    void startAt(std::size_t frame) override { source_->startAt(position_ = frame); }
    std::vector<std::string> warnings() const override { return source_->warnings(); }

private:
    static AudioInfo asFloating(AudioInfo info) {
        info.coding = Coding::floating;
        return info;
    }

    std::unique_ptr<AudioReader> source_;
    std::shared_ptr<const DelimiterGain> curve_;
    float share_;
    std::size_t position_ = 0;
    std::vector<float> gains_;
};

struct Survey {
    ProgrammeReading reading;
    double seconds = 0.0, energy = 0.0;
    std::vector<float> peaks; ///< Of each tenth of a second.
};

Survey surveyOf(AudioReader& reader) {
    const std::size_t step = static_cast<std::size_t>(reader.info().sampleRateHz) / 10 + 1;
    ProgrammeMeter meter(reader.info().sampleRateHz, reader.info().layout);
    AudioBuffer audio(reader.info().channels(), step);
    std::size_t length = 0;
    double energy = 0.0;
    std::vector<float> peaks;
    while (const std::size_t frames = reader.read(audio.channels(), step)) {
        meter.process(audio.block(frames));
        float& peak = peaks.emplace_back();
        for (const float* channel : audio.channels()) {
            energy += dot({channel, frames}, channel);
            peak = std::max(peak, peakOf({channel, frames}));
        }
        length += frames;
    }
    return {meter.reading(), static_cast<double>(length) / reader.info().sampleRateHz, energy, peaks};
}

/// Peaks thin out toward the highest, unless a limiter has piled them there. A codec smears the pile over a decibel or
/// two.
bool hasCeiling(std::span<const float> peaks) {
    const auto within = [peaks, highest = peakOf(peaks)](double db) {
        return std::ranges::count_if(peaks,
                                     [least = highest * dbToAmplitude(-db)](float peak) { return peak >= least; });
    };
    return within(0.05) >= 3 || (within(1.0) >= 5 && 2 * within(1.0) > within(2.0)) || 5 * within(2.0) >= within(40.0);
}

/// As many frames as are run at once: those of 30 s in the published model.
constexpr Eigen::Index mostFrames = 20'700;

/// Even slices of a long sound, to stand for all of it.
Matrix montageOf(Framer& framer, Eigen::Index rows, Eigen::Index frames) {
    constexpr Eigen::Index slices = 30;
    constexpr Eigen::Index slice = mostFrames / slices;
    Matrix montage(rows, mostFrames);
    for (Eigen::Index i = 0, at = 0; i < slices; ++i, at += slice) {
        const Eigen::Index start = i * slice + (frames - mostFrames) * (2 * i + 1) / (2 * slices);
        for (Eigen::Index count = 0; at < start; at += count)
            framer.read(montage.middleCols(i * slice, count = std::min(slice, start - at)));
        framer.read(montage.middleCols(i * slice, slice));
    }
    return montage;
}

/// Writes a gain for each of so many samples at the network's rate.
void estimateGains(const Network& network, const std::function<std::unique_ptr<Framer>()>& open, Eigen::Index samples,
                   const File& out, Workers& workers, const ProgressListener& listener) {
    // A waveform's frames are whole kernels, as in PyTorch. An envelope's kernel is centred on its stride.
    const Eigen::Index stride = network.stride;
    const bool centred = network.input == Network::Input::envelopes;
    const Eigen::Index lead = centred ? (network.decoder.rows() - stride) / 2 : 0;
    const Eigen::Index frames =
        std::max<Eigen::Index>((samples - (centred ? 1 : network.decoder.rows())) / stride + 1, 1);
    const bool sampled = network.hasNorms && frames > mostFrames;

    Progress progress(listener, "De-limiting",
                      static_cast<std::size_t>(frames + (sampled ? mostFrames : 0)) * network.blocks.size());
    Inference inference(network, workers, progress);
    if (sampled) inference.run(montageOf(*open(), frameRowsOf(network), frames));

    const Eigen::Index reach = network.reach();
    const Eigen::Index chunk = frames <= mostFrames ? frames : std::max<Eigen::Index>(16 * reach, 4096);
    const auto framer = open();
    Matrix window(frameRowsOf(network), 0);
    for (Eigen::Index first = 0, read = 0; first < frames; first += chunk) {
        const Eigen::Index from = std::max<Eigen::Index>(first - reach, 0);
        const Eigen::Index to = std::min(first + chunk + reach, frames);
        Matrix next(window.rows(), to - from);
        next.leftCols(read - from) = window.rightCols(read - from);
        framer->read(next.rightCols(to - read));
        read = to;
        window.swap(next);

        const Vector decoded = inference.run(window);
        const Eigen::Index skipped = (first - from) * stride + lead;
        Eigen::ArrayXf gains = Eigen::ArrayXf::Zero(first + chunk < frames ? chunk * stride : samples - first * stride);
        const Eigen::Index known = std::min(gains.size(), decoded.size() - skipped);
        gains.head(known) = decoded.segment(skipped, known);
        if (!gains.allFinite()) throw InputError(network.name, "its weights overflow on this sound");
        gains = 1.0F / (1.0F + (-gains.max(-30.0F)).exp());
        out.writeAt(static_cast<std::size_t>(first * stride) * sizeof(float),
                    std::as_bytes(std::span(gains.data(), static_cast<std::size_t>(gains.size()))));
    }
}

} // namespace

DelimiterGain::DelimiterGain(const Opener& open, const std::filesystem::path& weights, Workers& workers,
                             const ProgressListener& listener)
    : spool_(os::scratchFolder() / "poise-gain") {
    const Network network = loadNetwork(weights);
    const Survey before = surveyOf(*atMostStereo(open()));
    if (!before.reading.samplePeakDbfs || (network.input == Network::Input::envelopes && !hasCeiling(before.peaks)))
        return;
    sampleRateHz_ = network.sampleRateHz;
    const Eigen::Index samples = std::max(std::lround(before.seconds * sampleRateHz_), 1L);
    estimateGains(
        network, [&] { return framerFor(network, atMostStereo(open()), before.reading); }, samples, spool_.file(),
        workers, listener);
    length_ = static_cast<std::size_t>(samples);

    const std::shared_ptr<const DelimiterGain> borrowed(this, [](const DelimiterGain*) {});
    const Survey after = surveyOf(*withGain(atMostStereo(open()), borrowed));
    if (before.reading.integratedLufs && after.reading.integratedLufs)
        scale_ = static_cast<float>(dbToAmplitude(*before.reading.integratedLufs - *after.reading.integratedLufs));
    else if (after.energy > 0.0)
        scale_ = static_cast<float>(std::sqrt(before.energy / after.energy));
}

void DelimiterGain::read(std::size_t first, int sampleRateHz, std::span<float> gains) const {
    if (length_ == 0 || gains.empty()) return (void)std::ranges::fill(gains, 1.0F);
    const double step = static_cast<double>(sampleRateHz_) / sampleRateHz;
    const auto placeOf = [&](std::size_t i) {
        return std::min(static_cast<double>(first + i) * step, static_cast<double>(length_ - 1));
    };
    const auto start = static_cast<std::size_t>(placeOf(0));
    std::vector<float> stored(static_cast<std::size_t>(placeOf(gains.size())) + 2 - start);
    spool_.file().readAt(start * sizeof(float), std::as_writable_bytes(std::span(stored)));
    for (std::size_t i = 0; i < gains.size(); ++i) {
        const double place = placeOf(i) - static_cast<double>(start);
        const auto below = static_cast<std::size_t>(place);
        const auto along = static_cast<float>(place - static_cast<double>(below));
        gains[i] = scale_ * (stored[below] + along * (stored[below + 1] - stored[below]));
    }
}

std::unique_ptr<AudioReader> withGain(std::unique_ptr<AudioReader> source, std::shared_ptr<const DelimiterGain> curve,
                                      double share) {
    return std::make_unique<GainedReader>(std::move(source), std::move(curve), share);
}

} // namespace poise::restore
