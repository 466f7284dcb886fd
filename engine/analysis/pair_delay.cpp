#include "engine/analysis/pair_delay.h"

#include "engine/io/reader_adapters.h"
#include "engine/tracks/alignment_reader.h"
#include "engine/tracks/track_reader.h"
#include "models/dsp/frame_clock.h"
#include "models/dsp/k_weighting.h"
#include "models/dsp/real_fft.h"
#include "models/dsp/sinc_interpolator.h"

#include <Eigen/Core>

#include <bit>
#include <numeric>

namespace poise {
namespace {

constexpr double shortestExcerptSeconds = 0.3;
constexpr Eigen::Index lagsPerSample = 8;

struct PairExcerpt {
    std::size_t centre; ///< A sample of the song.
    float weight;       ///< Of its products. Loud passages are drawn more often, so each counts for less.
};

/// Each track's power draws half of the excerpts, so a microphone that has only bleed while the other track plays is
/// also heard when its own instrument does.
std::vector<PairExcerpt> drawExcerpts(TrackPair pair, const SongFeatures& song, std::size_t count) {
    std::vector<double> shares;
    for (const std::size_t track : {pair.first, pair.second}) {
        const std::vector<float>& powers = song.tracks[track].framePowers;
        const double total = std::reduce(powers.begin(), powers.end(), 0.0);
        shares.resize(std::max(shares.size(), powers.size()));
        for (std::size_t frame = 0; frame < powers.size(); ++frame) shares[frame] += powers[frame] / total;
    }
    // A knock on a stand may hold most of a track's power, but must not draw every excerpt.
    constexpr double mostOfOneFrame = 0.01;
    std::vector<double> runningSums(shares.size());
    std::transform_inclusive_scan(shares.begin(), shares.end(), runningSums.begin(), std::plus(),
                                  [=](double share) { return std::min(share, mostOfOneFrame); });

    constexpr auto halfLength = static_cast<std::ptrdiff_t>(shortestExcerptSeconds * FrameClock::framesPerSecond / 2);
    std::vector<PairExcerpt> excerpts;
    for (std::size_t i = 1; i <= count; ++i) {
        // Steps of the golden ratio spread any number of excerpts over the song, and do not follow the beat.
        const double place = std::fmod(static_cast<double>(i) * std::numbers::phi, 1.0) * runningSums.back();
        const std::ptrdiff_t frame = std::ranges::lower_bound(runningSums, place) - runningSums.begin();
        const double share = std::reduce(shares.begin() + std::max<std::ptrdiff_t>(frame - halfLength, 0),
                                         shares.begin() + std::min(frame + halfLength, std::ssize(shares)));
        excerpts.push_back(
            {FrameClock{song.sampleRateHz}.startOf(static_cast<std::size_t>(frame)), static_cast<float>(1.0 / share)});
    }
    return excerpts;
}

/// Fills `out` with the track in mono, K-weighted. `first` may lie before the start of the song.
void readWeighted(const Track& track, int sampleRateHz, Eigen::Index first, std::span<float> out, Caches& caches) {
    const auto silence = static_cast<std::size_t>(std::max<Eigen::Index>(-first, 0));
    const auto reader = delayedBy(silence, foldedToMono(openTrackForMix(track, sampleRateHz, caches)));
    reader->startAt(static_cast<std::size_t>(std::max<Eigen::Index>(first, 0)));
    readPadded(*reader, std::array{out.data()}, out.size());

    const Weighting weighting = kWeighting(sampleRateHz);
    BiquadFilter shelf{weighting.shape};
    BiquadFilter highPass{weighting.highPass};
    for (float& sample : out) sample = static_cast<float>(highPass(shelf(sample)));
}

/// The normalised cross-correlation of two tracks, summed over excerpts.
///
/// The middle of the first track's excerpt slides along the whole of the second's. Every lag then rests on equally many
/// samples and has its own norm, so a delayed copy scores 1 at its true delay, and no other period can score more.
class CrossCorrelation {
public:
    explicit CrossCorrelation(int sampleRateHz)
        : rateHz_(sampleRateHz), fft_(std::bit_ceil(static_cast<std::size_t>(shortestExcerptSeconds * sampleRateHz))),
          size_(std::ssize(fft_.samples())),
          longestLag_(static_cast<Eigen::Index>(longestFoundDelayMs * sampleRateHz / 1000.0) + 2),
          reach_(longestLag_ + Eigen::Index{SincInterpolator::taps}),
          margin_(reach_ + sampleRateHz / 40), // The weighting needs 25 ms to settle.
          cross_(Eigen::ArrayXcf::Zero(size_ / 2 + 1)), secondSquares_(Eigen::ArrayXd::Zero(size_)) {}

    void addExcerpt(const Track& first, const Track& second, PairExcerpt excerpt, Caches& caches) {
        const Eigen::Index start = static_cast<Eigen::Index>(excerpt.centre) - size_ / 2;
        readWeighted(first, rateHz_, start, fft_.samples(), caches);
        samples().head(margin_) = 0.0F;
        samples().tail(reach_) = 0.0F;
        firstEnergy_ += excerpt.weight * samples().square().sum();
        fft_.forward();
        const Eigen::ArrayXcf ofFirst = bins().conjugate();

        readWeighted(second, rateHz_, start, fft_.samples(), caches);
        secondSquares_ += (excerpt.weight * samples().square()).cast<double>();
        fft_.forward();
        cross_ += ofFirst * bins() * (excerpt.weight / static_cast<float>(size_));
    }

    PairDelay bestFit() {
        const Eigen::ArrayXf curve = betweenSamples(atWholeLags());
        const Eigen::Index zero = longestLag_ * lagsPerSample;
        // Among fits that are as good as each other, as those of a steady tone are, the shortest delay wins. A weak
        // fit, such as that of a snare's two heads, is less sure, so a longer delay must then be better by more.
        const float doubt = 2e-4F + 0.3F * std::pow(1.0F - std::min(curve.abs().maxCoeff(), 1.0F), 3.0F);
        const Eigen::ArrayXf handicap = doubt * Eigen::ArrayXf::LinSpaced(curve.size(), -1.0F, 1.0F).abs();
        Eigen::Index peak = 0;
        (curve.abs() - handicap).segment(1, curve.size() - 2).maxCoeff(&peak);
        const auto around = curve.segment<3>(peak++);
        if (around[1] == 0.0F) return {};

        const double curvature = around[0] - 2.0 * around[1] + around[2];
        const double vertex = curvature == 0.0 ? 0.0 : std::clamp((around[0] - around[2]) / curvature / 2.0, -1.0, 1.0);
        const double lag = (static_cast<double>(peak - zero) + vertex) / lagsPerSample;
        return {.delayMs = 1000.0 * lag / rateHz_,
                .atBest = around[1],
                .atZero = curve[zero],
                .ofOtherSign = around[1] > 0.0F ? -curve.minCoeff() : curve.maxCoeff(),
                .likeness = std::abs(around[1]) * gainOfFreePhases(lag)};
    }

private:
    Eigen::Map<Eigen::ArrayXf> samples() { return {fft_.samples().data(), size_}; }
    Eigen::Map<Eigen::ArrayXcf> bins() { return {fft_.bins().data(), cross_.size()}; }

    /// From `-reach_` to `reach_`.
    Eigen::ArrayXf atWholeLags() {
        bins() = cross_;
        fft_.backward();
        std::vector<double> energyBefore{0.0};
        std::partial_sum(secondSquares_.begin(), secondSquares_.end(), std::back_inserter(energyBefore));
        const auto before = [&](Eigen::Index i) { return energyBefore[static_cast<std::size_t>(i)]; };

        Eigen::ArrayXf correlations(2 * reach_ + 1);
        for (Eigen::Index lag = -reach_; lag <= reach_; ++lag) {
            const double energies = firstEnergy_ * (before(size_ - reach_ + lag) - before(margin_ + lag));
            const double product = samples()[(lag + size_) % size_];
            correlations[lag + reach_] = energies > 0.0 ? static_cast<float>(product / std::sqrt(energies)) : 0.0F;
        }
        return correlations;
    }

    /// From `-longestLag_` to `longestLag_`, with `lagsPerSample` values for each sample.
    Eigen::ArrayXf betweenSamples(const Eigen::ArrayXf& whole) const {
        const float* in = &whole[reach_ - longestLag_ - Eigen::Index{SincInterpolator::centre}];
        Eigen::ArrayXXf phases(2 * longestLag_, lagsPerSample);
        for (Eigen::Index phase = 0; phase < lagsPerSample; ++phase)
            SincInterpolator(static_cast<double>(phase) / lagsPerSample)
                .process(in, {&phases(0, phase), static_cast<std::size_t>(phases.rows())});
        return phases.reshaped<Eigen::RowMajor>();
    }

    /// By what factor the correlation at a lag would grow if each band could take its own best phase.
    double gainOfFreePhases(double lag) const {
        constexpr double narrowestBandHz = 40.0;
        const auto narrowest = static_cast<Eigen::Index>(narrowestBandHz * static_cast<double>(size_) / rateHz_);
        const auto turnPerBin = std::polar(1.0, 2.0 * std::numbers::pi * lag / static_cast<double>(size_));
        std::complex<double> turn = 1.0;
        double together = 0.0;
        double apart = 0.0;
        for (Eigen::Index bin = 0; bin < cross_.size();) {
            const Eigen::Index end = std::min(bin + std::max(narrowest, bin / 4), cross_.size());
            std::complex<double> band = 0.0;
            for (; bin < end; ++bin, turn *= turnPerBin) band += turn * std::complex<double>(cross_[bin]);
            together += band.real();
            apart += std::abs(band);
        }
        return together == 0.0 ? 0.0 : apart / std::abs(together);
    }

    int rateHz_;
    RealFft fft_;
    Eigen::Index size_, longestLag_;
    Eigen::Index reach_;  ///< The longest lag that the interpolator reads.
    Eigen::Index margin_; ///< The samples that are left out at the start of the first track's excerpt.
    Eigen::ArrayXcf cross_;
    Eigen::ArrayXd secondSquares_;
    double firstEnergy_ = 0.0;
};

/// Whether more excerpts would change nothing. The error of a correlation falls as the square root of their number.
bool isSettled(const PairDelay& fit, std::size_t excerpts, double leastLikeness) {
    const double doubt = 0.8 / std::sqrt(static_cast<double>(excerpts));
    const bool isClearFit = excerpts >= 12 && std::abs(fit.atBest) > 0.75;
    return isClearFit || fit.likeness < (1.0 - doubt) * leastLikeness;
}

} // namespace

PairDelay measureDelay(TrackPair pair, std::span<const Track> tracks, const SongFeatures& song, MeasuringEffort effort,
                       Caches& caches) {
    constexpr std::size_t excerptsBetweenChecks = 4;
    CrossCorrelation sum(song.sampleRateHz);
    std::size_t count = 0;
    for (const PairExcerpt excerpt : drawExcerpts(pair, song, effort.mostExcerpts)) {
        sum.addExcerpt(tracks[pair.first], tracks[pair.second], excerpt, caches);
        if (++count % excerptsBetweenChecks == 0 && isSettled(sum.bestFit(), count, effort.leastLikeness)) break;
    }
    return sum.bestFit();
}

} // namespace poise
