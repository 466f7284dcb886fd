#include "engine/render/mix_limiter.h"

#include "models/dsp/decibels.h"
#include "models/dsp/denormals.h"
#include "models/dsp/smoothing.h"
#include "models/dsp/true_peak.h"

namespace poise {
namespace {

constexpr double cellSeconds = 0.005;

// The gain is level from the cell before a peak until 20 ms after it. Together with the look-ahead that spans half a
// wave of 20 Hz, so a low note gets a steady gain and no harmonics.
constexpr std::size_t cellsAhead = 3;
constexpr std::size_t cellsHeld = 4;
constexpr double releaseSeconds = 0.06;

std::size_t cellSamplesAt(int sampleRateHz) {
    constexpr auto stretch = static_cast<double>(TruePeakMeter::stretch);
    return static_cast<std::size_t>(stretch * std::max(1.0, std::round(cellSeconds * sampleRateHz / stretch)));
}

/// Finds the true peak of each cell of one channel, and keeps the higher of that and what the cell has already.
class CellPeaks {
public:
    CellPeaks(std::span<float> peaks, std::size_t cellSamples) : peaks_(peaks), cellSamples_(cellSamples) {}

    void add(std::span<const float> samples) {
        pending_.insert(pending_.end(), samples.begin(), samples.end());
        const ScopedNoDenormals noDenormals;
        if (searched_ == 0 && pending_.size() >= window) searchMirroredStart();
        std::size_t used = 0;
        for (; used + window <= pending_.size(); used += TruePeakMeter::stretch) {
            float& peak = peaks_[std::min((searched_ + used) / cellSamples_, peaks_.size() - 1)];
            peak = truePeakOfStretch(&pending_[used], peak);
        }
        pending_.erase(pending_.begin(), pending_.begin() + static_cast<std::ptrdiff_t>(used));
        searched_ += used;
    }

    void finish() { add(std::array<float, 2 * window>{}); }

private:
    static constexpr std::size_t window = TruePeakMeter::stretch + TruePeakMeter::taps - 1;
    static constexpr std::size_t before = TruePeakMeter::taps / 2 - 1;

    /// Some meters and resamplers, such as FFmpeg's, take what lies before a file for the mirror image of its start.
    void searchMirroredStart() {
        std::array<float, window> mirrored{};
        std::copy_n(pending_.begin(), window, mirrored.begin());
        std::reverse_copy(&pending_[before + 1], &pending_[2 * before + 1], mirrored.begin());
        peaks_.front() = truePeakOfStretch(mirrored.data(), peaks_.front());
    }

    std::span<float> peaks_;
    std::size_t cellSamples_;
    std::vector<float> pending_ = std::vector(before, 0.0F);
    std::size_t searched_ = 0;
};

/// Sums up the limiter's gain, cell by cell.
class LimitingTally {
public:
    void add(double gain) {
        constexpr double leastDb = 0.1;
        const double db = gain < 1.0 ? -2.0 * powerToDb(gain) : 0.0;
        const bool deepens = db >= leastDb && db > lastDb_ + 0.01;
        if (deepens && !deepening_) ++limiting_.times;
        deepening_ = deepens;
        lastDb_ = db;
        limiting_.mostDb = std::max(limiting_.mostDb, db);
        ++cells_;
        if (db < leastDb) return;
        ++acting_;
        sumDb_ += db;
    }

    Limiting finish() const {
        return {limiting_.mostDb, sumDb_ / std::max(acting_, 1.0), acting_ / cells_, limiting_.times};
    }

private:
    Limiting limiting_;
    double cells_ = 0.0, acting_ = 0.0, sumDb_ = 0.0, lastDb_ = 0.0;
    bool deepening_ = false;
};

/// The gain that keeps the peaks under a threshold. It has a value at each edge between two cells.
std::pair<GainCurve, Limiting> gainUnder(double threshold, std::span<const float> peaks, double secondsPerCell) {
    const auto allowedAround = [&](std::size_t edge, std::size_t before, std::size_t after) {
        const std::size_t first = edge - std::min(edge, before);
        const double peak = std::ranges::max(peaks.subspan(first, std::min(edge + after, peaks.size()) - first));
        return peak > threshold ? threshold / peak : 1.0;
    };
    const double release = smoothingStep(releaseSeconds, 1.0 / secondsPerCell);
    std::array<double, cellsAhead> held{};
    held.fill(allowedAround(0, 0, cellsAhead));

    CurveThinner thinner;
    LimitingTally tally;
    for (std::size_t edge = 0; edge <= peaks.size(); ++edge) {
        const double released = held[0] + release * (1.02 - held[0]); // It aims past 1, so as to get there.
        held = {std::min(allowedAround(edge, cellsHeld + 1, cellsAhead), released), held[0], held[1]};
        // Each of the three has seen the cells on both sides of this edge, so their mean is low enough too.
        const double gain = (held[0] + 2.0 * held[1] + held[2]) / 4.0;
        const double room = allowedAround(edge, 1, 1) - gain;
        thinner.add({static_cast<double>(edge) * secondsPerCell, gain},
                    std::min({0.005 * gain, 0.0002 * gain + room / 20.0, (1.0 - gain) / 2.0}));
        tally.add(gain);
    }
    return {std::move(thinner).finish(), tally.finish()};
}

} // namespace

MixLimiter::MixLimiter(const Spool& mix, double thresholdDbtp, const ProgressListener& listener)
    : mix_(mix), thresholdDbtp_(thresholdDbtp), listener_(listener), cellSamples_(cellSamplesAt(mix.sampleRateHz())),
      peaks_(mix.frames() / cellSamples_ + 1) {
    std::array sides{CellPeaks(peaks_, cellSamples_), CellPeaks(peaks_, cellSamples_)};
    mix.play({{0.0, 1.0}}, {listener, "Finding peaks", mix.frames()}, [&sides](const AudioBlock& block) {
        for (std::size_t side = 0; side < 2; ++side) sides[side].add(block[side]);
    });
    for (CellPeaks& side : sides) side.finish();
}

LimitedMaster MixLimiter::at(double masterDb, MasterLimit setBy) const {
    const double highestDb = thresholdDbtp_ + Limiting::mostAllowedDb - 2.0 * powerToDb(std::ranges::max(peaks_));
    if (masterDb > highestDb) setBy = MasterLimit::truePeak;
    masterDb = roundToFaderStep(std::min(masterDb, highestDb - 0.02));

    auto [gain, limiting] = gainUnder(dbToAmplitude(thresholdDbtp_ - masterDb), peaks_,
                                      static_cast<double>(cellSamples_) / mix_.sampleRateHz());
    GainCurve curve = scaled(std::move(gain), dbToAmplitude(masterDb));
    Master master = masterThrough(mix_, curve, masterDb, setBy, listener_);
    master.limiting = limiting;
    return {master, std::move(curve)};
}

LimitedMaster MixLimiter::toLoudness(double wantedLufs, double startDb) const {
    constexpr double closeEnoughLu = 0.03;
    constexpr int mostRounds = 10;
    LimitedMaster now = at(startDb, MasterLimit::loudness);
    double luPerDb = 0.8; // The limiter takes back a part of each decibel.
    for (int round = 0; round < mostRounds; ++round) {
        const Master last = now.master;
        const double shortLu = wantedLufs - last.integratedLufs.value_or(wantedLufs);
        if (std::abs(shortLu) <= closeEnoughLu || (shortLu > 0.0 && last.setBy == MasterLimit::truePeak)) break;
        now = at(last.gainDb + shortLu / luPerDb, MasterLimit::loudness);
        const double gainedLu = now.master.integratedLufs.value_or(wantedLufs) - (wantedLufs - shortLu);
        if (now.master.gainDb != last.gainDb)
            luPerDb = std::clamp(gainedLu / (now.master.gainDb - last.gainDb), 0.02, 1.0);
    }
    return now;
}

} // namespace poise
