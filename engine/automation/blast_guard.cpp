#include "engine/automation/blast_guard.h"

#include "engine/automation/fader_curve.h"
#include "models/dsp/decibels.h"

namespace poise {
namespace {

GainCurve guardFor(const HopSeries& powers, const StaticMix& mix, std::size_t track) {
    constexpr double aboveOwnLu = 15.0;
    constexpr double aboveLoudestLu = 12.0;
    constexpr double heldAboveOwnLu = 6.0;
    const std::vector<Track>& tracks = mix.session.tracks;
    double loudest = 0.0; // The usual power of the loudest track, before this track's fader.
    for (std::size_t i = 0; i < tracks.size(); ++i)
        loudest = std::max(loudest, mix.activity[i].power * dbToPower(tracks[i].gainDb - tracks[track].gainDb));
    const double usual = mix.activity[track].power;
    const double blast = std::max(usual * dbToPower(aboveOwnLu), loudest * dbToPower(aboveLoudestLu));
    const double held = usual * dbToPower(heldAboveOwnLu);

    std::vector<Dip> dips;
    for (const HopRange& run : runsOf(powers > held, 0))
        if (const double highest = run.of(powers).maxCoeff(); highest > blast && mix.isRidden(track))
            dips.push_back({run.startSeconds(), run.endSeconds(), powerToDb(held / highest)});
    return curveWithDips(dips, 0.02, 0.2);
}

} // namespace

GainCurve guardAgainstBlasts(const StaticMix& mix, std::size_t track) {
    return guardFor(hopPowersOf(mix.song, track), mix, track);
}

HopSeries powersWithoutBlasts(const StaticMix& mix, std::size_t track) {
    const HopSeries powers = hopPowersOf(mix.song, track);
    return powers * powerGainsOf(guardFor(powers, mix, track), powers.size());
}

} // namespace poise
