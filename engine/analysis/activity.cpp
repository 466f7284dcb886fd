#include "engine/analysis/activity.h"

#include "models/dsp/decibels.h"
#include "models/energy/gating.h"

#include <algorithm>

namespace poise {
namespace {

constexpr double relativeGate = 0.1; // BS.1770's -10 LU.

/// The median of |x[i + step] / x[i] - 1|: how much a series of powers wavers, whatever its fades and odd clicks.
double wavering(std::span<const float> powers, std::size_t step) {
    std::vector<double> changes;
    for (std::size_t i = 0; i + step < powers.size(); ++i)
        if (powers[i] > 0.0F) changes.push_back(std::abs(powers[i + step] / powers[i] - 1.0));
    if (changes.empty()) return 0.0;
    const auto middle = changes.begin() + std::ssize(changes) / 2;
    std::ranges::nth_element(changes, middle);
    return *middle;
}

/// Averaging steady noise over forty times as long makes its power waver √40 times less. A held note settles much
/// faster than that, and music much slower.
bool isSteadyNoise(const TrackFeatures& track, const Activity& activity) {
    const auto dips =
        std::ranges::count_if(track.framePowers, [&](float power) { return power < activity.power / 4.0; });
    if (dips > std::ssize(track.framePowers) / 10 || std::ranges::max(track.blockPowers) > 2.0 * activity.power)
        return false;

    const double expected = wavering(track.framePowers, 1) / std::sqrt(framesPerHop * hopsPerBlock);
    const double found = wavering(track.blockPowers, hopsPerBlock);
    constexpr double leastForNoise = 0.001;
    return expected > leastForNoise && found > expected / 2.0 && found < expected * 2.5;
}

Activity activityOf(const TrackFeatures& track, const Role& role) {

    Activity activity;
    activity.threshold =
        playingThreshold(track.blockPowers, role.isStruckRarely() ? RarePeaks::areTheMusic : RarePeaks::areAccidents);
    double blocks = 0.0;
    for (std::size_t i = 0; i < track.blockPowers.size(); ++i) {
        if (track.blockPowers[i] <= activity.threshold) continue;
        activity.power += track.blockPowers[i];
        activity.modelPower += track.modelBlocks.empty() ? track.blockPowers[i] : track.modelBlocks[i];
        ++blocks;
    }
    activity.power /= std::max(blocks, 1.0);
    activity.modelPower /= std::max(blocks, 1.0);
    activity.silent = activity.power <= dbToPower(absoluteGateLufs) || activity.modelPower <= 0.0;
    return activity;
}

/// A gate 10 LU under the mean of the blocks that it admits, reached from the loudest down.
double gateFromAbove(std::span<const float> blockPowers, RarePeaks rarePeaks) {
    std::vector<float> loudestFirst(blockPowers.begin(), blockPowers.end());
    std::ranges::sort(loudestFirst, std::greater());
    if (loudestFirst.empty() || loudestFirst.front() <= 0.0F) return 0.0;

    // The loudest twentieth of the sound, up to 4 s, may be a knock on the stand: it counts as no louder than the rest.
    const double faintest = loudestFirst.front() * dbToPower(-60.0);
    const auto sounding =
        static_cast<std::size_t>(std::ranges::count_if(loudestFirst, [=](float p) { return p > faintest; }));
    const std::size_t mostSuspect = rarePeaks == RarePeaks::areAccidents ? 40 : 2;
    std::size_t admitted = std::min(sounding / 20, mostSuspect) + 1;
    double sum = static_cast<double>(admitted) * loudestFirst[admitted - 1];

    const auto gate = [&] { return relativeGate * sum / static_cast<double>(admitted); };
    while (admitted < loudestFirst.size() && loudestFirst[admitted] > gate()) sum += loudestFirst[admitted++];

    return gate();
}

} // namespace

double playingThreshold(std::span<const float> blockPowers, RarePeaks rarePeaks) {
    // A lone hit over hiss is all within the suspect part, and BS.1770's own gate is then the higher.
    const double gate = gateFromAbove(blockPowers, rarePeaks);
    return std::max(gate, relativeGate * meanAbove(blockPowers, gate));
}

double backgroundCeiling(std::span<const float> blockPowers) {
    return std::max(gateFromAbove(blockPowers, RarePeaks::areAccidents) * dbToPower(-6.0),
                    std::ranges::max(blockPowers) * dbToPower(-40.0));
}

std::vector<Activity> findActivity(const SongFeatures& song, std::span<const Role* const> roles) {
    std::vector<Activity> all;
    for (std::size_t i = 0; i < song.tracks.size(); ++i) all.push_back(activityOf(song.tracks[i], *roles[i]));

    // A noisy pre-amp can lie above the absolute gate. Only what is faint, far below the song and nothing but
    // steady noise is taken for one.
    const double loudest = std::ranges::max(all, {}, &Activity::power).power;
    const double highestNoiseFloor = std::min(dbToPower(-60.0), loudest * dbToPower(-30.0));
    for (std::size_t i = 0; i < all.size(); ++i)
        if (all[i].power < highestNoiseFloor && isSteadyNoise(song.tracks[i], all[i])) all[i].silent = true;
    return all;
}

} // namespace poise
