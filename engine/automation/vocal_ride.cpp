#include "engine/automation/vocal_ride.h"

#include "engine/automation/segmentation.h"
#include "models/dsp/decibels.h"

namespace poise {
namespace {

/// A part of a line that gets one gain.
struct Phrase {
    HopRange hops;
    double evenDb;   ///< The gain that would give it the usual ratio to the accompaniment.
    double lowestDb; ///< That which the music allows. The user's limits apply after the fit.
    double gainDb = evenDb;
};

struct Band {
    HopSeries powers;
    HopMask rests;
};

/// A singer does not duck when the band stops for a bar, so the band counts as playing on at the level around the stop.
Band bridgeStops(const HopSeries& powers, double usualPower) {
    constexpr Hop around = 2 * shortTermHops;
    const HopSeries momentary = movingMean(powers, momentaryHops);
    const HopMask stops =
        momentary < (movingMean(powers, around) * dbToPower(-10.0)).max(usualPower * dbToPower(-20.0));
    // The momentary window hides the ends of a stop.
    const HopMask bridged = movingMean(stops.cast<double>(), momentaryHops + 1) > 0.0;
    const HopSeries nearby = movingMean(powers, !bridged, around);
    Band band{bridged.select((nearby > 0.0).select(nearby, usualPower), powers), HopMask::Zero(powers.size())};
    for (const HopRange& stop : runsOf(stops, 0))
        if (stop.size() > shortTermHops) stop.of(band.rests).fill(true);
    return band;
}

/// Fits a gain to each phrase of a singer.
class VocalRider {
public:
    VocalRider(const HopSeries& voice, const Playing& playing, const HopSeries& accompaniment, Limits limitsDb,
               double speedDbPerSecond)
        : voice_(voice), playing_(playing), limitsDb_(limitsDb), speedDbPerSecond_(speedDbPerSecond),
          momentary_(movingMean(voice, momentaryHops)), sung_(playing.heard) {
        // A singer who is never accompanied is held at one level. Any other is left alone while the band rests.
        const double usualBand = meanWhere(accompaniment, sung_);
        const bool isAlone = usualBand <= meanWhere(momentary_, sung_) * dbToPower(-40.0);
        const Band band = isAlone ? Band{HopSeries::Ones(voice.size()), HopMask::Zero(voice.size())}
                                  : bridgeStops(accompaniment, usualBand);
        sung_ = sung_ && !band.rests;
        band_ = movingMean(band.powers, 10);
        shortTermBandDb_ = levelsDbOf(movingMean(band.powers, shortTermHops));
        windows_ = movingMean(sung_.cast<double>(), shortTermHops) > 0.2;
        // A window that reaches past the song would count silence that nobody hears.
        const Hop edge = std::min(shortTermHops / 2, windows_.size());
        windows_.head(edge).fill(false);
        windows_.tail(edge).fill(false);
    }

    /// The higher the cost of a change, the fewer the moves.
    GainCurve ride(double changeCost) const {
        std::vector<Phrase> phrases = findPhrases(changeCost);
        constexpr int rounds = 12;
        for (int round = 0; round < rounds; ++round) fitGains(phrases);
        return curveOf(phrases);
    }

    /// The standard deviation of the short-term ratio of voice to accompaniment.
    double deviationDb(const GainCurve& curve) const {
        return std::sqrt(meanWhere(errorsDb(movingMean(ridden(curve), shortTermHops)).square(), windows_));
    }

    /// The same without the singer's pauses, which no fader can fill.
    double deviationOfSingingDb(const GainCurve& curve) const {
        const HopSeries ratiosDb = levelsDbOf(movingMean(ridden(curve), sung_, shortTermHops)) -
                                   levelsDbOf(movingMean(band_, sung_, shortTermHops));
        return std::sqrt(meanWhere((ratiosDb - meanWhere(ratiosDb, sung_)).square(), sung_));
    }

private:
    HopSeries ridden(const GainCurve& curve) const { return voice_ * powerGainsOf(curve, voice_.size()); }

    /// How far each short-term ratio lies under their mean.
    HopSeries errorsDb(const HopSeries& shortTermVoice) const {
        const HopSeries ratiosDb = levelsDbOf(shortTermVoice) - shortTermBandDb_;
        return meanWhere(ratiosDb, windows_) - ratiosDb;
    }

    GainCurve curveOf(std::span<const Phrase> phrases) const {
        constexpr double smallestMoveDb = 0.25;
        std::vector<Passage> passages;
        for (const Phrase& phrase : phrases) {
            const double lastDb = passages.empty() ? 0.0 : passages.back().gainDb;
            const double gainDb = limitsDb_.clamp(phrase.gainDb);
            passages.push_back({phrase.hops, std::abs(gainDb - lastDb) < smallestMoveDb ? lastDb : gainDb});
        }
        playing_.extendThroughFades(passages);
        return curveThrough(passages, speedDbPerSecond_, InPauses::returnsToRest, voice_.size());
    }

    /// A singer who holds back with the band is not turned down further, and no other goes far under their usual level.
    static double deepestCutDb(double aboveUsualLu) noexcept {
        constexpr double holdsBackLu = -4.0;
        constexpr double softestLu = -7.0;
        return aboveUsualLu < holdsBackLu ? 0.0 : softestLu - aboveUsualLu;
    }

    std::vector<Phrase> findPhrases(double changeCost) const {
        constexpr double shortestPhraseHops = 8.0;
        const HopSeries ratiosDb = levelsDbOf(momentary_) - levelsDbOf(band_);
        const double usualPower = meanWhere(momentary_, sung_);
        std::vector<Phrase> phrases;
        for (const HopRange& line : runsOf(sung_, longestBreathHops)) {
            for (const MeasuredLevel& part :
                 findSegments(levelsWhere(ratiosDb, sung_, line), {shortestPhraseHops, changeCost})) {
                const double power = meanWhere(part.hops.of(momentary_), part.hops.of(sung_));
                const double bandPower = meanWhere(part.hops.of(band_), part.hops.of(sung_));
                phrases.push_back(
                    {part.hops, powerToDb(bandPower / power), deepestCutDb(powerToDb(power / usualPower))});
            }
        }
        keepLoudness(phrases);
        return phrases;
    }

    /// Moves all gains alike, so that the singer is as loud on the whole as in the static mix.
    void keepLoudness(std::span<Phrase> phrases) const {
        // The short-term ratio counts the pauses too. A phrase is not raised by much to make up for those.
        constexpr double leewayDb = 3.0;
        const auto gainAfter = [](const Phrase& phrase, double shiftDb) {
            const double fittedDb = std::clamp(phrase.gainDb, phrase.evenDb - leewayDb, phrase.evenDb + leewayDb);
            return std::max(fittedDb + shiftDb, phrase.lowestDb);
        };
        std::vector<double> energies;
        for (const Phrase& phrase : phrases) energies.push_back(phrase.hops.of(voice_).sum());
        Limits shiftDb{-200.0, 200.0};
        while (shiftDb.highest - shiftDb.lowest > 0.001) {
            const double middleDb = (shiftDb.lowest + shiftDb.highest) / 2.0;
            double added = 0.0;
            for (std::size_t i = 0; i < phrases.size(); ++i)
                added += energies[i] * (dbToPower(gainAfter(phrases[i], middleDb)) - 1.0);
            (added > 0.0 ? shiftDb.highest : shiftDb.lowest) = middleDb;
        }
        for (Phrase& phrase : phrases) {
            phrase.gainDb = gainAfter(phrase, shiftDb.lowest);
            phrase.evenDb += shiftDb.lowest;
        }
    }

    /// One step towards the least squared error of the short-term ratios. Each window's error is shared among the
    /// phrases in it by their energy.
    void fitGains(std::span<Phrase> phrases) const {
        const HopSeries voice = ridden(curveOf(phrases));
        const HopSeries shortTerm = movingMean(voice, shortTermHops).max(1e-30);
        const HopSeries weights = windows_.cast<double>() / shortTerm;
        const HopSeries shares = voice * movingMean(weights, shortTermHops);
        const HopSeries errors = voice * movingMean(weights * errorsDb(shortTerm), shortTermHops);
        for (Phrase& phrase : phrases) {
            const double pull = 0.03 * static_cast<double>(phrase.hops.size()); // It settles a phrase in no window.
            phrase.gainDb += (phrase.hops.of(errors).sum() + pull * (phrase.evenDb - phrase.gainDb)) /
                             (phrase.hops.of(shares).sum() + pull);
        }
        keepLoudness(phrases);
    }

    const HopSeries& voice_;
    const Playing& playing_;
    Limits limitsDb_;
    double speedDbPerSecond_;
    HopSeries momentary_, band_, shortTermBandDb_;
    HopMask sung_;
    HopMask windows_; ///< The middles of the short-term windows that count.
};

} // namespace

GainCurve rideVocal(const HopSeries& voice, const Playing& playing, const HopSeries& accompaniment, Limits limitsDb,
                    double speedDbPerSecond) {
    const VocalRider rider(voice, playing, accompaniment, limitsDb, speedDbPerSecond);
    const double staticDb = rider.deviationDb({{0.0, 1.0}});
    constexpr double steadyDb = 0.4;
    constexpr std::array changeCosts{100.0, 30.0, 10.0, 1.0};
    std::vector<GainCurve> curves;
    for (const double changeCost : changeCosts) {
        const GainCurve& curve = curves.emplace_back(rider.ride(changeCost));
        if (rider.deviationDb(curve) <= staticDb / 2.0 || rider.deviationOfSingingDb(curve) <= steadyDb) return curve;
    }
    // What is left comes from the pauses between lines, and moves that only make up for those would spoil the singing.
    return std::ranges::min(curves, {}, [&rider](const GainCurve& curve) {
        return rider.deviationDb(curve) + rider.deviationOfSingingDb(curve);
    });
}

} // namespace poise
