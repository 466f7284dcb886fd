#include "engine/listening/stimuli/delay.h"

#include "models/dsp/real_fft.h"

#include <algorithm>
#include <bit>
#include <cmath>
#include <functional>
#include <numeric>

namespace poise::listening {
namespace {

using Signal = std::vector<float>;

constexpr double mostComparedSeconds = 20.0;

/// The sum of the channels. Both versions are cut at the same frames, so without the fades their ends would agree.
Signal comparedPart(const Clip& clip) {
    Clip part = clip;
    part.shorten(static_cast<std::size_t>(mostComparedSeconds * clip.sampleRateHz()));
    part.fade(0.1, 0.1);
    Signal sum(part.frames());
    for (const Signal& channel : part.channels()) std::ranges::transform(channel, sum, sum.begin(), std::plus());
    return sum;
}

/// The loudness of each hop, less its mean over the hundred hops around it.
Signal envelopeOf(const Signal& signal, std::size_t hop) {
    std::vector<double> energies(signal.size() / hop + 1);        // Summed from the start.
    for (std::size_t i = 1; i < (energies.size() - 1) * hop; ++i) // The difference keeps the bass from ruling.
        energies[i / hop + 1] += std::pow(signal[i] - signal[i - 1], 2.0);
    const auto localMeans = [](std::vector<double> values, std::size_t reach) {
        std::partial_sum(values.begin(), values.end(), values.begin());
        std::vector<double> means(values.size());
        for (std::size_t i = 0; i < values.size(); ++i) {
            const std::size_t first = i - std::min(i, reach);
            const std::size_t last = std::min(i + reach, values.size() - 1);
            means[i] = (values[last] - values[first]) / static_cast<double>(std::max<std::size_t>(last - first, 1));
        }
        return means;
    };
    std::vector<double> levels = localMeans(energies, 4);
    for (double& level : levels) level = std::pow(std::max(level, 0.0), 0.25);
    const std::vector<double> trend = localMeans(levels, 50);
    Signal envelope(levels.size());
    constexpr std::size_t fadeHops = 150; // The fades, and the reach of the trend.
    for (std::size_t i = fadeHops; i + fadeHops < levels.size(); ++i)
        envelope[i] = static_cast<float>(levels[i] - trend[i]);
    return envelope;
}

enum class Spectrum { asItIs, whitened };

/// For each delay of `late` from `-reach` to `reach`.
Signal crossCorrelation(const Signal& late, const Signal& early, std::size_t reach, Spectrum spectrum) {
    RealFft fft(std::bit_ceil(std::max(late.size(), early.size()) + reach + 1));
    const auto transform = [&fft](const Signal& signal) {
        std::fill(std::ranges::copy(signal, fft.samples().begin()).out, fft.samples().end(), 0.0F);
        fft.forward();
    };
    transform(early);
    const std::vector earlyBins(fft.bins().begin(), fft.bins().end());
    transform(late);
    const auto bins = fft.bins();
    const auto size = static_cast<float>(fft.samples().size());
    double sum = 0.0;
    for (std::size_t i = 0; i < bins.size(); ++i) sum += std::abs(bins[i] *= std::conj(earlyBins[i]) / size);
    // Bands that are 30 dB under the mean, such as those that a codec drops, are not raised all the way.
    const auto floor = static_cast<float>(1e-3 * sum / static_cast<double>(bins.size())) + 1e-30F;
    if (spectrum == Spectrum::whitened)
        for (auto& bin : bins) bin /= std::abs(bin) + floor;
    fft.backward();
    Signal correlation(2 * reach + 1);
    std::ranges::copy(fft.samples().first(reach + 1),
                      std::ranges::copy(fft.samples().last(reach), correlation.begin()).out);
    return correlation;
}

/// The delay at the highest correlation, or nothing if that is not above `least`. A sound that repeats itself fits at
/// several delays, so one that fits nearly as well within `near` of none is in step.
std::optional<std::ptrdiff_t> peakOf(const Signal& correlation, double least, std::ptrdiff_t near) {
    const auto peak = std::ranges::max_element(correlation);
    if (*peak <= least) return std::nullopt;
    const auto zero = correlation.begin() + std::ssize(correlation) / 2;
    near = std::min(near, zero - correlation.begin());
    return *std::max_element(zero - near, zero + near + 1) > 0.9F * *peak ? 0 : peak - zero;
}

double normOf(const Signal& signal) {
    return std::sqrt(std::inner_product(signal.begin(), signal.end(), signal.begin(), 0.0));
}

/// A way to find the delay between two signals, up to half their length either way.
using DelayFinder = std::function<std::optional<std::ptrdiff_t>(const Signal& late, const Signal& early)>;

/// `clearPeak` is in units of the correlation's root mean square. Unrelated sounds reach about 5 to 10.
DelayFinder byWaveform(double clearPeak, std::ptrdiff_t near) {
    return [=](const Signal& late, const Signal& early) {
        Signal correlation = crossCorrelation(late, early, early.size() / 2, Spectrum::whitened);
        for (float& value : correlation) value = std::abs(value); // The polarity may differ.
        return peakOf(correlation, clearPeak * normOf(correlation) / std::sqrt(static_cast<double>(correlation.size())),
                      near);
    };
}

DelayFinder byEnvelope(double leastCorrelation, std::ptrdiff_t near) {
    return [=](const Signal& late, const Signal& early) {
        return peakOf(crossCorrelation(late, early, early.size() / 2, Spectrum::asItIs),
                      leastCorrelation * normOf(late) * normOf(early), near);
    };
}

/// Whether each third of the sound is in step once the delay is taken out. Two readings of a sentence at different
/// speeds can fit well at one word, and have no delay that fits them whole.
bool holdsThroughout(std::ptrdiff_t delay, const Signal& late, const Signal& early, const DelayFinder& find) {
    const std::ptrdiff_t third = (std::min(std::ssize(late), std::ssize(early)) - std::abs(delay)) / 3;
    const auto partOf = [third](const Signal& whole, std::ptrdiff_t first) {
        return Signal(whole.begin() + first, whole.begin() + first + third);
    };
    for (std::ptrdiff_t i = 0; third > 0 && i < 3; ++i) {
        const Signal latePart = partOf(late, i * third + std::max<std::ptrdiff_t>(delay, 0));
        const Signal earlyPart = partOf(early, i * third + std::max<std::ptrdiff_t>(-delay, 0));
        const bool rests = normOf(latePart) < 0.1 * normOf(late) && normOf(earlyPart) < 0.1 * normOf(early);
        if (!rests && find(latePart, earlyPart) != 0) return false;
    }
    return third > 0;
}

} // namespace

std::optional<std::ptrdiff_t> delayOf(const Clip& version, const Clip& original) {
    const Signal late = comparedPart(version);
    const Signal early = comparedPart(original);
    const std::ptrdiff_t millisecond = std::max(original.sampleRateHz() / 1000, 1);
    const auto frames = byWaveform(15.0, millisecond)(late, early);
    if (frames && holdsThroughout(*frames, late, early, byWaveform(5.0, millisecond))) return frames;

    const Signal lateEnvelope = envelopeOf(late, static_cast<std::size_t>(millisecond));
    const Signal earlyEnvelope = envelopeOf(early, static_cast<std::size_t>(millisecond));
    const auto hops = byEnvelope(0.5, 4)(lateEnvelope, earlyEnvelope);
    if (hops && holdsThroughout(*hops, lateEnvelope, earlyEnvelope, byEnvelope(0.3, 6))) return *hops * millisecond;
    return std::nullopt;
}

} // namespace poise::listening
