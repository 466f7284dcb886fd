#include "engine/automation/band_ride.h"

#include "engine/automation/instruments.h"
#include "engine/automation/segmentation.h"
#include "engine/automation/vocal_ride.h"
#include "engine/support/statistics.h"
#include "models/dsp/decibels.h"

namespace poise {
namespace {

/// How far each instrument lies from its usual level, and how far the others do at the same time.
class BandDynamics {
public:
    BandDynamics(std::span<const Instrument> instruments, const HopMask& sung)
        : changesLu_(sung.size(), std::ssize(instruments)) {
        for (Eigen::Index column = 0; const Instrument& each : instruments) {
            const HopMask& heard = each.playing.heard;
            // If its solos counted, an instrument would be raised towards them under the singer.
            const HopMask usual = 4 * (heard && sung).count() > heard.count() ? HopMask(heard && sung) : heard;
            const HopSeries levelsDb = levelsDbOf(movingMean(each.powers, heard, shortTermHops));
            const std::vector<double> sample = valuesWhere(levelsDb, usual);
            changesLu_.col(column++) =
                heard.select(levelsDb - (sample.empty() ? 0.0 : statistics::median(sample)), 0.0);
        }
    }

    /// The part of an instrument's change that no other makes with it. A change that two make is the music's.
    HopSeries loneChangeLu(Eigen::Index instrument) const {
        HopSeries lowest = HopSeries::Zero(changesLu_.rows());
        HopSeries highest = lowest;
        for (Eigen::Index other = 0; other < changesLu_.cols(); ++other) {
            if (other == instrument) continue;
            lowest = lowest.min(changesLu_.col(other));
            highest = highest.max(changesLu_.col(other));
        }
        return changesLu_.col(instrument) - changesLu_.col(instrument).max(lowest).min(highest);
    }

private:
    Eigen::ArrayXXd changesLu_; ///< A column for each instrument.
};

/// What a passage that is louder than those before and after it is taken for.
enum class LoudPassages { areSolos, coverTheSinger };

/// A player who comes back from a change has meant it, so that is not corrected.
void forgiveReturns(std::span<MeasuredLevel> segments, LoudPassages loudPassages) {
    const std::vector given(segments.begin(), segments.end());
    for (std::size_t i = 1; i + 1 < given.size(); ++i) {
        const auto before = std::ranges::minmax(std::span(given).first(i), {}, &MeasuredLevel::db);
        const auto after = std::ranges::minmax(std::span(given).subspan(i + 1), {}, &MeasuredLevel::db);
        double& db = segments[i].db;
        db = std::max(db, std::min({before.max.db, after.max.db, 0.0}));
        if (loudPassages == LoudPassages::areSolos) db = std::min(db, std::max({before.min.db, after.min.db, 0.0}));
    }
}

/// So has a player who begins or ends softly, if that is a short part of the song.
void forgiveIntroAndOutro(std::span<MeasuredLevel> segments, double allHops) {
    constexpr double longestHops = 300.0;
    if (segments.empty()) return;
    for (MeasuredLevel* edge : {&segments.front(), &segments.back()})
        if (edge->weight <= std::min(longestHops, allHops / 5.0)) edge->db = std::max(edge->db, 0.0);
}

/// Corrects what an instrument changes by itself, by much and for long. `judged` are the hops that may show that.
std::vector<Passage> correctDrift(const HopSeries& loneChangeLu, const HopMask& judged, LoudPassages loudPassages) {
    constexpr SegmentRule lasting{.leastWeight = 80.0, .changeCost = 300.0};
    constexpr double smallestDriftLu = 4.0;
    auto segments = findSegments(levelsWhere(loneChangeLu, judged, {0, judged.size()}), lasting);
    forgiveIntroAndOutro(segments, static_cast<double>(judged.count()));
    forgiveReturns(segments, loudPassages);
    const auto [softest, loudest] = std::ranges::minmax_element(segments, {}, &MeasuredLevel::db);
    if (segments.empty() || loudest->db - softest->db < smallestDriftLu) return {};

    // The static gain suits the instrument's mean power, so that is where all its segments are taken.
    double power = 0.0;
    for (const MeasuredLevel& segment : segments) power += segment.weight * dbToPower(segment.db);
    const double meanDb = powerToDb(power / static_cast<double>(judged.count()));

    std::vector<Passage> passages;
    for (const MeasuredLevel& segment : segments) {
        const double gainDb = meanDb - segment.db;
        // A cut lasts through rests and solos. A boost does not, as it would raise the bleed and the solo.
        const Hop longestGap = gainDb < 0.0 ? judged.size() : longestBreathHops;
        constexpr double smallestMoveDb = 1.0;
        for (const HopRange& run : runsOf(segment.hops.of(judged), longestGap))
            passages.push_back({{segment.hops.first + run.first, segment.hops.first + run.end},
                                std::abs(gainDb) < smallestMoveDb ? 0.0 : gainDb});
    }
    return passages;
}

GainCurve within(GainCurve curve, Limits limitsDb) {
    for (GainPoint& point : curve)
        point.gain = std::clamp(point.gain, dbToAmplitude(limitsDb.lowest), dbToAmplitude(limitsDb.highest));
    return curve;
}

class BandRider {
public:
    explicit BandRider(const StaticMix& mix)
        : mix_(mix), hops_(hopsIn(mix.song)), instruments_(findInstruments(mix)),
          curves_(mix.session.tracks.size(), GainCurve{{0.0, 1.0}}) {
        // With no lead singer, a choir leads.
        if (std::ranges::count(instruments_, Group::leadVocal, &Instrument::group) == 0) lead_ = Group::backingVocal;
        for (const Instrument& each : instruments_) {
            if (each.group != lead_) continue;
            singing_.heard = singing_.heard || each.playing.heard;
            singing_.fades = singing_.fades || each.playing.fades;
        }
        singing_.fades = singing_.fades && !singing_.heard;
    }

    std::vector<GainCurve> ride() && {
        rideInstruments();
        rideSingers();
        return std::move(curves_);
    }

private:
    /// Ornaments and the pieces of a kit come and go by design, and a backing track is the band itself.
    bool mayDrift(const Instrument& instrument) const {
        if (instrument.group == lead_) return std::ranges::count(instruments_, lead_, &Instrument::group) > 1;
        if (instrument.group == Group::drums && instrument.tracks.size() > 1) return false;
        return std::ranges::any_of(instrument.tracks, [this](std::size_t i) {
            const Role& role = *mix_.session.tracks[i].role;
            return !mix_.balance[i].target.isOrnament && role.group != Group::fx && !role.isBackingTrack();
        });
    }

    void follow(const GainCurve& moves, Instrument& instrument) {
        const GainCurve& before = curves_[instrument.tracks.front()];
        const GainCurve after = within(multiplied(before, moves), mix_.rideLimitsDb(instrument.tracks));
        instrument.powers *= powerGainsOf(after, hops_) / powerGainsOf(before, hops_);
        for (const std::size_t i : instrument.tracks) curves_[i] = after;
    }

    void rideInstruments() {
        HopMask sung = HopMask::Zero(hops_);
        for (const HopRange& line : runsOf(singing_.heard, longestBreathHops)) line.of(sung).fill(true);
        HopSeries players = HopSeries::Zero(hops_);
        for (const Instrument& each : instruments_)
            players += (movingMean(each.playing.heard.cast<double>(), shortTermHops) > 0.0).cast<double>();

        const BandDynamics dynamics(instruments_, sung);
        for (std::size_t i = 0; i < instruments_.size(); ++i)
            if (mayDrift(instruments_[i]))
                rideInstrument(instruments_[i], dynamics.loneChangeLu(static_cast<Eigen::Index>(i)), sung,
                               players > 1.0);
    }

    void rideInstrument(Instrument& instrument, const HopSeries& changeLu, const HopMask& sung,
                        const HopMask& withOthers) {
        constexpr double loudestSoloLu = 9.0;
        const bool isSoloist = std::ranges::any_of(
            instrument.tracks, [this](std::size_t i) { return mix_.session.tracks[i].channel.soloist; });
        HopMask maySolo = HopMask::Constant(hops_, isSoloist);
        if (sung.any()) maySolo = maySolo || !sung;
        const HopSeries excessLu = maySolo.select(changeLu - changeLu.max(0.0).min(loudestSoloLu), changeLu);
        const HopMask isSolo = maySolo && changeLu > 0.0 && changeLu <= loudestSoloLu;

        auto passages = correctDrift(excessLu, instrument.playing.heard && withOthers && !isSolo,
                                     sung.any() && instrument.group != lead_ ? LoudPassages::coverTheSinger
                                                                             : LoudPassages::areSolos);
        instrument.playing.extendThroughFades(passages);
        follow(curveThrough(passages, speedOf(instrument), InPauses::returnsToRest, hops_), instrument);
    }

    /// All of them move as on one fader, against the band as it has been ridden.
    void rideSingers() {
        HopSeries voice = HopSeries::Zero(hops_);
        HopSeries accompaniment = voice;
        Limits limitsDb{0.0, 0.0};
        double speed = mix_.session.riding.speedDbPerSecond;
        for (const Instrument& each : instruments_) {
            (each.group == lead_ ? voice : accompaniment) += each.powers;
            if (each.group != lead_) continue;
            const Limits own = mix_.rideLimitsDb(each.tracks);
            limitsDb = {std::min(limitsDb.lowest, own.lowest), std::max(limitsDb.highest, own.highest)};
            if (curves_[each.tracks.front()].size() > 1) speed = mix_.session.riding.speedDbPerSecond - speedOf(each);
        }
        if (!singing_.heard.any()) return;
        const GainCurve moves = rideVocal(voice, singing_, accompaniment, limitsDb, speed);
        for (Instrument& each : instruments_)
            if (each.group == lead_) follow(moves, each);
    }

    /// Of the correction of its drift. A singer's fader keeps most of its speed for the phrases.
    double speedOf(const Instrument& instrument) const noexcept {
        return mix_.session.riding.speedDbPerSecond * (instrument.group == lead_ ? 0.25 : 1.0);
    }

    const StaticMix& mix_;
    Hop hops_;
    std::vector<Instrument> instruments_;
    Group lead_ = Group::leadVocal;
    Playing singing_{HopMask::Zero(hops_), HopMask::Zero(hops_)};
    std::vector<GainCurve> curves_;
};

} // namespace

std::vector<GainCurve> rideBand(const StaticMix& mix) {
    return BandRider(mix).ride();
}

} // namespace poise
