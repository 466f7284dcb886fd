#include "engine/analysis/overheads.h"

#include "engine/analysis/correlation.h"

namespace poise {
namespace {

constexpr double audibleCorrelation = 0.1; // Inverting one of two equally loud tracks then changes their sum by 0.9 dB.

std::vector<std::size_t> soundingTracksOf(std::string_view role, std::span<const Track> tracks,
                                          std::span<const Activity> activity) {
    std::vector<std::size_t> found;
    for (std::size_t i = 0; i < tracks.size(); ++i)
        if (tracks[i].role->name == role && !tracks[i].roleIsGuess && !activity[i].silent) found.push_back(i);
    return found;
}

/// Each has a drum first and an overhead second. There are none if the user has set an overhead.
std::vector<TrackPair> drumsWithOverheads(std::span<const Track> tracks, std::span<const Activity> activity) {
    const auto overheads = soundingTracksOf("overhead", tracks, activity);
    if (std::ranges::any_of(overheads, [&](std::size_t i) { return tracks[i].alignmentIsGiven; })) return {};

    constexpr std::size_t mostOfEachRole = 2;
    std::vector<TrackPair> pairs;
    for (const char* role : {"kick", "snare"}) {
        const auto drums = soundingTracksOf(role, tracks, activity);
        for (std::size_t d = 0; d < std::min(drums.size(), mostOfEachRole); ++d)
            for (std::size_t o = 0; o < std::min(overheads.size(), mostOfEachRole); ++o)
                pairs.push_back({drums[d], overheads[o]});
    }
    return pairs;
}

std::vector<PairDelay> fitsOf(std::span<const TrackPair> pairs, std::span<const Track> tracks, const SongFeatures& song,
                              JobContext& job) {
    return job.workers.map(pairs.size(), [&](std::size_t i) {
        return measureDelay(pairs[i], tracks, song, {.mostExcerpts = 12}, job.caches);
    });
}

/// Overheads keep their delay, so what counts is how they sum as they lie.
double meanAtZero(std::span<const PairDelay> fits) {
    double sum = 0.0;
    for (const PairDelay& fit : fits) sum += fit.atZero;
    return sum / static_cast<double>(fits.size());
}

/// The drum that the overheads hear best arrives inverted, and no half period of it fits nearly as well.
bool drumArrivesInverted(std::span<const PairDelay> fits) {
    const PairDelay clearest = std::ranges::max(fits, {}, [](const PairDelay& fit) { return std::abs(fit.atBest); });
    return clearest.atBest < -2.0 * audibleCorrelation && clearest.ofOtherSign < -0.7 * clearest.atBest;
}

} // namespace

std::vector<std::size_t> overheadsToInvert(std::span<const Track> tracks, const SongFeatures& song,
                                           std::span<const Activity> activity, JobContext& job) {
    const auto fits = fitsOf(drumsWithOverheads(tracks, activity), tracks, song, job);
    if (fits.empty()) return {};
    const double asTheyLie = meanAtZero(fits);
    const bool losesNothing = asTheyLie < audibleCorrelation / 4.0;
    if (asTheyLie < -audibleCorrelation || (losesNothing && drumArrivesInverted(fits)))
        return soundingTracksOf("overhead", tracks, activity);
    return {};
}

std::optional<TrackPair> findCancellingOverhead(std::span<const Track> tracks, const SongFeatures& song,
                                                std::span<const Activity> activity, JobContext& job) {
    const auto pairs = drumsWithOverheads(tracks, activity);
    // The features spare most songs the reading.
    const auto mayCancel = [&song](TrackPair pair) {
        return correlation(song.tracks[pair.first].sketch, song.tracks[pair.second].sketch) < 0.0;
    };
    if (std::ranges::none_of(pairs, mayCancel)) return std::nullopt;
    const auto fits = fitsOf(pairs, tracks, song, job);
    if (meanAtZero(fits) >= -audibleCorrelation) return std::nullopt;
    return pairs[static_cast<std::size_t>(std::ranges::min_element(fits, {}, &PairDelay::atZero) - fits.begin())];
}

} // namespace poise
