#include "engine/analysis/sums.h"

#include "models/dsp/vector_ops.h"

#include <Eigen/Cholesky>

#include <numeric>

namespace poise {
namespace {

using TrackList = std::vector<Eigen::Index>;

/// A sketch is linear in the audio, so a sum's sketch is the sum of its parts' sketches, and least squares finds them.
/// This holds the inner products of all sketches, for the whole song and for stretches of it.
class SketchProducts {
public:
    explicit SketchProducts(const SongFeatures& song) : song_(song), whole_(song.tracks.size(), song.tracks.size()) {
        for (const TrackFeatures& track : song.tracks) frames_ = std::max(frames_, track.sketch.size());
        for (Eigen::Index a = 0; a < whole_.rows(); ++a)
            for (Eigen::Index b = 0; b <= a; ++b) whole_(a, b) = whole_(b, a) = product(a, b, 0, frames_);
    }

    const Eigen::MatrixXd& whole() const noexcept { return whole_; }
    std::size_t frames() const noexcept { return frames_; }

    Eigen::MatrixXd during(const TrackList& tracks, std::size_t first, std::size_t end) const {
        Eigen::MatrixXd products(tracks.size(), tracks.size());
        for (std::size_t a = 0; a < tracks.size(); ++a)
            for (std::size_t b = 0; b <= a; ++b)
                products(row(a), row(b)) = products(row(b), row(a)) = product(tracks[a], tracks[b], first, end);
        return products;
    }

    /// On how many frames a track's sketch rests, if the loud ones count for more.
    double effectiveFrames(Eigen::Index track) const {
        double fourths = 0.0;
        for (const double value : sketchOf(track)) fourths += value * value * value * value;
        return fourths > 0.0 ? whole_(track, track) * whole_(track, track) / fourths : 0.0;
    }

private:
    static Eigen::Index row(std::size_t i) { return static_cast<Eigen::Index>(i); }

    std::span<const float> sketchOf(Eigen::Index track) const {
        return song_.tracks[static_cast<std::size_t>(track)].sketch;
    }

    double product(Eigen::Index a, Eigen::Index b, std::size_t first, std::size_t end) const {
        end = std::min({end, sketchOf(a).size(), sketchOf(b).size()});
        return first < end ? dot(sketchOf(a).subspan(first, end - first), &sketchOf(b)[first]) : 0.0;
    }

    const SongFeatures& song_;
    Eigen::MatrixXd whole_;
    std::size_t frames_ = 0;
};

struct Fit {
    Eigen::VectorXd gains;
    double residue = 1.0; ///< The share of the track's power that the parts do not explain.
};

Fit fitTo(const Eigen::MatrixXd& products, Eigen::Index track, const TrackList& parts) {
    if (parts.empty()) return {};
    Eigen::MatrixXd normal = products(parts, parts);
    normal.diagonal() *= 1.0 + 1e-7; // Two parts may hold the same audio.
    Fit fit{normal.ldlt().solve(products(parts, track).eval())};
    fit.residue = std::max(0.0, 1.0 - fit.gains.dot(products(parts, track)) / products(track, track));
    return fit;
}

/// Takes one part after another, each time the one that explains most of what is left. A kick is also its bus less the
/// snare, so only positive gains count.
TrackList chooseParts(const SketchProducts& products, Eigen::Index track, TrackList candidates) {
    const Eigen::MatrixXd& all = products.whole();
    // Chance explains about one frame's worth.
    const double leastStep = std::clamp(20.0 / products.effectiveFrames(track), 0.02, 0.15);
    TrackList parts;
    Fit fit;
    constexpr double exact = 1e-6;
    while (fit.residue > exact && !candidates.empty()) {
        // What each candidate has in common with what is left, and how much of it is new.
        Eigen::ArrayXd common = all(candidates, track);
        Eigen::ArrayXd fresh = all.diagonal()(candidates);
        const Eigen::ArrayXd least = exact * fresh;
        if (!parts.empty()) {
            const Eigen::MatrixXd shared = all(parts, candidates);
            common -= (shared.transpose() * fit.gains).array();
            fresh -= (shared.array() * all(parts, parts).ldlt().solve(shared).array()).colwise().sum().transpose();
        }
        Eigen::Index best = 0;
        const double explained = (common > 0.0 && fresh > least).select(common.square() / fresh, 0.0).maxCoeff(&best);
        if (explained < leastStep * fit.residue * all(track, track)) break;

        parts.push_back(candidates[static_cast<std::size_t>(best)]);
        candidates.erase(candidates.begin() + best);
        fit = fitTo(all, track, parts);
        for (Eigen::Index lowest = 0; !parts.empty() && fit.gains.minCoeff(&lowest) <= 0.0;) {
            parts.erase(parts.begin() + lowest);
            fit = fitTo(all, track, parts);
        }
    }
    std::ranges::sort(parts);
    return parts;
}

/// Fits the gains of `parts` afresh for each stretch of the song in which the track sounds, and takes the mean of the
/// residues. So a quiet talker counts as much as a loud one.
Sum fitByStretch(const SketchProducts& products, Eigen::Index track, const TrackList& parts) {
    const std::size_t length = std::max<std::size_t>(100, 12 * parts.size());
    const std::size_t stretches = std::max<std::size_t>(products.frames() / length, 1);
    const double meanPower = products.whole()(track, track) / static_cast<double>(stretches);
    TrackList together = parts;
    together.push_back(track);
    TrackList rows(parts.size());
    std::iota(rows.begin(), rows.end(), 0);

    Sum sum{static_cast<std::size_t>(track), {parts.begin(), parts.end()}};
    double count = 0.0;
    for (std::size_t i = 0; i < stretches; ++i) {
        const Eigen::MatrixXd own =
            products.during(together, i * products.frames() / stretches, (i + 1) * products.frames() / stretches);
        const double power = own(std::ssize(parts), std::ssize(parts));
        if (power <= 1e-3 * meanPower) continue;
        const double residue = fitTo(own, std::ssize(parts), rows).residue;
        sum.residue += (residue - sum.residue) / ++count;
        sum.hasOwnPassage = sum.hasOwnPassage || (residue > 0.7 && power > 0.1 * meanPower);
    }
    return sum;
}

std::optional<Sum> asSumOf(const SketchProducts& products, Eigen::Index track, TrackList candidates) {
    constexpr double mostResidue = 0.35;
    constexpr int mostCopies = 4;
    std::erase(candidates, track);
    for (int copies = 0; copies <= mostCopies; ++copies) {
        const TrackList parts = chooseParts(products, track, candidates);
        const double wholeResidue = fitTo(products.whole(), track, parts).residue;
        // A few drum hits can be fitted to nearly anything, though not exactly.
        const double framesForEachPart = wholeResidue < 1e-3 ? 1.5 : 10.0;
        if (wholeResidue > 0.6 ||
            products.effectiveFrames(track) < framesForEachPart * static_cast<double>(parts.size()))
            return std::nullopt;
        Sum sum = fitByStretch(products, track, parts);
        if (sum.residue > mostResidue) return std::nullopt;

        // One part that does nearly as well alone is a copy, or another microphone on the same source. The mean of
        // n such microphones leaves 1/n of what one does.
        const double likeMicrophones = std::min(1.5 * static_cast<double>(parts.size()) * sum.residue, 0.3);
        const double mostOfCopy = std::max({2.5 * sum.residue, likeMicrophones, 0.01});
        const auto copy = std::ranges::find_if(
            parts, [&](Eigen::Index part) { return fitByStretch(products, track, {part}).residue < mostOfCopy; });
        if (copy == parts.end()) return sum;
        std::erase(candidates, *copy);
    }
    return std::nullopt;
}

} // namespace

std::vector<Sum> findSums(const SongFeatures& song, std::span<const std::size_t> suspects) {
    if (suspects.empty() || song.tracks.size() < 3) return {};
    const SketchProducts products(song);
    TrackList sounding;
    for (Eigen::Index i = 0; i < products.whole().rows(); ++i)
        if (products.whole()(i, i) > 0.0) sounding.push_back(i);

    TrackList found;
    TrackList plain = sounding;
    for (const std::size_t suspect : suspects) {
        const auto track = static_cast<Eigen::Index>(suspect);
        if (products.whole()(track, track) <= 0.0 || !asSumOf(products, track, sounding)) continue;
        found.push_back(track);
        std::erase(plain, track);
    }

    // A master may have been found as a sum of buses. It counts only if the tracks that are no sums hold it too.
    std::vector<Sum> sums;
    for (const Eigen::Index track : found)
        if (auto sum = asSumOf(products, track, plain)) sums.push_back(std::move(*sum));
    return sums;
}

} // namespace poise
