#include "engine/analysis/like_tracks.h"

#include "engine/analysis/correlation.h"

#include <fmt/format.h>

namespace poise {
namespace {

/// The length of a sketch as a vector. Zero if it rests on so few frames that another could match it by chance.
double normOf(std::span<const float> sketch) {
    double squares = 0.0;
    double fourths = 0.0;
    for (const double value : sketch) {
        squares += value * value;
        fourths += value * value * value * value;
    }
    constexpr double fewestFrames = 5.0;
    return squares * squares > fewestFrames * fourths ? std::sqrt(squares) : 0.0;
}

} // namespace

Warnings compareTracks(std::span<const Track> tracks, const SongFeatures& song, const std::set<TrackPair>& knowsOf) {
    constexpr double cancelling = -0.35;
    constexpr double same = 0.995;
    std::vector<double> norms;
    for (const TrackFeatures& track : song.tracks) norms.push_back(normOf(track.sketch));

    Warnings findings;
    for (std::size_t b = 0; b < tracks.size(); ++b) {
        bool isDuplicate = false;
        for (std::size_t a = 0; a < b; ++a) {
            if (norms[a] == 0.0 || norms[b] == 0.0) continue;
            const auto& first = song.tracks[a].sketch;
            const auto& second = song.tracks[b].sketch;
            const double likeness = productOf(first, second) / (norms[a] * norms[b]);
            if (likeness < cancelling && !knowsOf.contains({a, b}) && correlation(first, second) < cancelling)
                findings.emplace_back(oppositePolarityText({a, b}, tracks), "try --invert TRACK on one of them");
            if (likeness > same && tracks[a].processing.alignment == tracks[b].processing.alignment &&
                !std::exchange(isDuplicate, true))
                findings.emplace_back(fmt::format(R"("{}" and "{}" are duplicates: they hold the same audio)",
                                                  tracks[a].name, tracks[b].name),
                                      "leave one out with --role TRACK=unused");
        }
    }
    return findings;
}

std::string oppositePolarityText(TrackPair pair, std::span<const Track> tracks) {
    return fmt::format(R"("{}" and "{}" are in opposite polarity, and partly cancel)", tracks[pair.first].name,
                       tracks[pair.second].name);
}

} // namespace poise
