#include "engine/measure/block_powers.h"

#include "engine/io/pcm.h"
#include "models/dsp/filtered_power.h"

#include <numeric>

namespace poise {
namespace {

/// How long the filter takes to forget its state, to 120 dB. Each section is started that much early.
double settlingFrames(const Weighting& weighting) {
    constexpr double nepers = 17.0; // 120 dB is 13.8, and a double pole needs the rest.
    Cascade stages = weighting.more;
    stages.push_back(weighting.shape);
    // The high-pass of a flat weighting has its poles on its zeros.
    if (weighting.highPass.a2 != 1.0) stages.push_back(weighting.highPass);
    double frames = 2.0 * static_cast<double>(stages.size());
    double radius = 0.0;
    for (const Biquad& stage : stages) {
        const auto root = std::sqrt(std::complex(stage.a1 * stage.a1 - 4.0 * stage.a2));
        radius = std::max({radius, std::abs(root - stage.a1) / 2.0, std::abs(root + stage.a1) / 2.0});
    }
    if (radius >= 1.0) return HUGE_VAL;
    if (radius > 0.0) frames -= nepers / std::log(radius);
    return frames;
}

/// Sums the weighted energy of a sound between each two of some frames.
class SectionFilter {
public:
    /// `edges` rise from zero, and the last is the end.
    SectionFilter(const MemoryAudio& audio, const BlockRequest& request, std::span<const std::size_t> edges)
        : audio_(audio), weights_(request.channelWeights), edges_(edges), energies_(edges.size()) {
        const double settling = settlingFrames(request.weighting);
        const bool isWorthDividing = 2.0 * settling < static_cast<double>(edges.back());
        const std::size_t count = isWorthDividing ? FilteredPower::Lanes::width / audio.channels : 1;
        leadIn_ = isWorthDividing ? static_cast<std::size_t>(settling) : 0;
        length_ = (edges.back() + count - 1) / count;
        for (std::size_t start = 0; start < edges.back(); start += length_)
            intervals_.push_back(static_cast<std::size_t>(std::ranges::upper_bound(edges, start) - edges.begin()) - 1);
        filter_.prepare(request.weighting, intervals_.size() * audio.channels);
    }

    /// One for each edge: that from it to the next.
    std::span<const double> run(const ProgressListener& listener) {
        // Memory gives long runs faster, but the sums are in single precision and the buffer should stay in the cache.
        constexpr std::size_t step = 1024;
        AudioBuffer buffer(intervals_.size() * audio_.channels, step);
        Progress progress(listener, "Measuring", leadIn_ + length_);
        for (std::size_t at = 0, count = 0; at < leadIn_ + length_; at += count) {
            count = std::min(step, framesToNextEdge(at));
            for (std::size_t section = 0; section < intervals_.size(); ++section)
                read(section * length_ + at, count,
                     buffer.channels().subspan(section * audio_.channels, audio_.channels));
            filter_.add(buffer.block(count), 0, count);
            for (std::size_t section = 0; section < intervals_.size(); ++section) take(section, at, count);
            progress.advance(count);
        }
        return energies_;
    }

    bool silencedSamples() const noexcept { return silenced_; }

private:
    std::size_t framesToNextEdge(std::size_t at) const noexcept {
        if (at < leadIn_) return leadIn_ - at;
        const std::size_t done = at - leadIn_;
        std::size_t frames = length_ - done;
        for (std::size_t section = 0; section < intervals_.size(); ++section)
            if (const std::size_t next = intervals_[section] + 1; next < edges_.size())
                frames = std::min(frames, edges_[next] - section * length_ - done);
        return frames;
    }

    /// From the sound with the lead-in's silence before it, and more after it.
    void read(std::size_t first, std::size_t count, std::span<float* const> channels) {
        const std::size_t begin = std::clamp(leadIn_, first, first + count) - first;
        const std::size_t end = std::clamp(leadIn_ + audio_.frames, first, first + count) - first;
        if (end - begin < count)
            for (float* channel : channels) std::fill_n(channel, count, 0.0F);
        if (begin < end) audio_.copy(first + begin - leadIn_, end - begin, channels, begin);
        for (float* channel : channels) silenced_ = silenceNonFinite({channel, count}) > 0 || silenced_;
    }

    void take(std::size_t section, std::size_t at, std::size_t count) noexcept {
        double energy = 0.0;
        for (std::size_t c = 0; c < audio_.channels; ++c)
            energy += weights_[c] * filter_.take(section * audio_.channels + c);
        if (at < leadIn_) return;
        std::size_t& interval = intervals_[section];
        energies_[interval] += energy;
        if (interval + 1 < edges_.size() && edges_[interval + 1] == section * length_ + at + count - leadIn_)
            ++interval;
    }

    const MemoryAudio& audio_;
    std::span<const double> weights_;
    std::span<const std::size_t> edges_;
    std::vector<double> energies_;
    std::vector<std::size_t> intervals_; ///< For each section, the last edge that it has passed.
    std::size_t leadIn_ = 0, length_ = 0;
    FilteredPower filter_;
    bool silenced_ = false;
};

} // namespace

BlockPowers blockPowersOf(const MemoryAudio& audio, const BlockRequest& request, const ProgressListener& listener) {
    const std::size_t frames = audio.frames + request.silentFramesAfter;
    const double blockFrames = request.blockSeconds * audio.sampleRateHz;
    const double hop = 1.0 - request.overlap;
    const double seconds = static_cast<double>(frames) / audio.sampleRateHz;
    const double lastBlock = std::nearbyint((seconds - request.blockSeconds) / (request.blockSeconds * hop));
    if (lastBlock < 0.0 || frames == 0) return {};

    const auto edgeOf = [&](std::size_t block, double share) {
        const double frame = request.blockSeconds * (static_cast<double>(block) * hop + share) * audio.sampleRateHz;
        return std::min(static_cast<std::size_t>(frame), frames);
    };
    BlockPowers result{std::vector<float>(static_cast<std::size_t>(lastBlock) + 1)};
    std::vector<std::size_t> edges;
    for (const double share : {0.0, 1.0})
        for (std::size_t block = 0; block < result.powers.size(); ++block) edges.push_back(edgeOf(block, share));
    std::ranges::inplace_merge(edges, edges.begin() + std::ssize(result.powers));
    edges.erase(std::unique(edges.begin(), edges.end()), edges.end());

    SectionFilter filter(audio, request, edges);
    const auto energies = filter.run(listener);
    const auto energyAt = [&](std::size_t frame) {
        return energies.begin() + (std::ranges::lower_bound(edges, frame) - edges.begin());
    };
    for (std::size_t block = 0; block < result.powers.size(); ++block)
        result.powers[block] = static_cast<float>(
            std::accumulate(energyAt(edgeOf(block, 0.0)), energyAt(edgeOf(block, 1.0)), 0.0) / blockFrames);
    result.silencedSamples = filter.silencedSamples();
    return result;
}

} // namespace poise
