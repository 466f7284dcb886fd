#include "engine/guess/passages.h"

#include "engine/io/reader_adapters.h"
#include "models/dsp/decibels.h"
#include "models/dsp/vector_ops.h"

#include <map>
#include <utility>

namespace poise::guess {
namespace {

constexpr std::size_t shortestSeconds = 3;
constexpr std::size_t mostKept = 8;
constexpr std::size_t mostCandidates = 12;
constexpr double keptRangeDb = 10.0;

// Ten minutes of sound. Less might be only the bleed before a late entry.
constexpr std::size_t mostHeard = 75;

/// A stretch of mono, less its offset.
class StretchReader final : public AudioReader {
public:
    StretchReader(std::span<const float> samples, int sampleRateHz)
        : AudioReader({.sampleRateHz = sampleRateHz, .layout = defaultLayout(1), .frames = samples.size()}),
          left_(samples), offset_(sumOf(samples) / static_cast<float>(samples.size())) {}

    std::size_t read(std::span<float* const> channels, std::size_t frames) override {
        frames = std::min(frames, left_.size());
        std::ranges::transform(left_.first(frames), channels[0], [this](float sample) { return sample - offset_; });
        left_ = left_.subspan(frames);
        return frames;
    }
    std::vector<std::string> warnings() const override { return {}; }

private:
    std::span<const float> left_;
    float offset_;
};

/// The sum of products, with the offsets taken out.
double covariance(std::span<const float> a, std::span<const float> b) {
    return dot(a, b.data()) - static_cast<double>(sumOf(a)) * sumOf(b) / static_cast<double>(a.size());
}

/// Fills `mono` as far as the track goes, and returns its energy.
double readAsMono(AudioReader& reader, std::vector<float>& mono, std::vector<float>& second) {
    const std::array channels{mono.data(), second.data()};
    mono.resize(reader.read(std::span(channels).first(reader.info().channels()), mono.size()));
    if (mono.empty()) return 0.0;
    if (!second.empty()) {
        // Sides of opposite polarity would cancel.
        const auto other = std::span(second).first(mono.size());
        addScaled(other, covariance(mono, other) < -0.3 * covariance(mono, mono) ? -1.0F : 1.0F, mono.data());
    }
    return covariance(mono, mono);
}

using ByEnergy = std::multimap<double, std::vector<float>, std::greater<>>;

/// At the track's own rate.
ByEnergy loudestStretches(AudioReader& reader) {
    const auto ownRateHz = static_cast<std::size_t>(reader.info().sampleRateHz);
    const std::size_t length = passageSamples / rateHz * ownRateHz;
    std::vector<float> stretch;
    std::vector<float> second(reader.info().channels() > 1 ? length : 0);
    ByEnergy loudest;
    for (std::size_t heard = 0; heard < mostHeard;) {
        stretch.resize(length);
        const double energy = readAsMono(reader, stretch, second);
        if (stretch.size() < shortestSeconds * ownRateHz) break;
        if (!std::isnormal(energy) || energy < 0.0) continue;
        ++heard;
        loudest.emplace(energy / static_cast<double>(ownRateHz), std::exchange(stretch, {}));
        if (loudest.size() > mostCandidates) stretch = std::move(loudest.extract(std::prev(loudest.end())).mapped());
    }
    return loudest;
}

} // namespace

// Passages rank by what is left of them at the low rate. Resampling costs more than all else here, and can only take
// energy away, so it stops at the first stretch that has too little to start with.
std::vector<Passage> loudestPassages(AudioReader& reader) {
    const int ownRateHz = reader.info().sampleRateHz;
    if (ownRateHz < rateHz) return {};
    ByEnergy kept;
    const auto tooQuiet = [&](double energy) { return energy < kept.begin()->first * dbToPower(-keptRangeDb); };
    for (const auto& [wholeEnergy, stretch] : loudestStretches(reader)) {
        if (!kept.empty() && tooQuiet(wholeEnergy)) break;
        if (kept.size() == mostKept && wholeEnergy < kept.rbegin()->first) break;
        Passage passage(passageSamples);
        const std::array channels{passage.data()};
        resampled(std::make_unique<StretchReader>(stretch, ownRateHz), rateHz)->read(channels, passageSamples);
        const double energy = dot(passage, passage.data()) / static_cast<double>(rateHz);
        kept.emplace(energy, std::move(passage));
        if (kept.size() > mostKept) kept.erase(std::prev(kept.end()));
    }

    std::vector<Passage> passages;
    for (auto& [energy, passage] : kept)
        if (!tooQuiet(energy)) passages.push_back(std::move(passage));
    return passages;
}

Passage nextPassage(AudioReader& reader, std::size_t samples) {
    Passage passage(samples);
    std::vector<float> second(reader.info().channels() > 1 ? samples : 0);
    readAsMono(reader, passage, second);
    passage.resize(samples);
    return passage;
}

} // namespace poise::guess
