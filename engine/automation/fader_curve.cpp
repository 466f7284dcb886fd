#include "engine/automation/fader_curve.h"

#include "models/dsp/decibels.h"

namespace poise {
namespace {

/// A curve is straight in amplitude, so a move is drawn in pieces of at most this. Such a piece is 12% steeper in
/// decibels at its low end than on average, and rounding its times adds a little.
constexpr double pieceDb = 2.0;
constexpr double steepestOverMean = 1.15;

/// Notes start before they pass the gate, and die away after they have left it.
constexpr double marginSeconds = 0.2;

struct Move {
    double earliest, latest; ///< The pause in which it should lie, in seconds.
    double fromDb, toDb;

    double seconds(double speed) const noexcept { return std::abs(toDb - fromDb) / speed; }

    /// A pause gets the lower of the two gains, as it holds only breath and bleed.
    double start(double speed) const noexcept {
        const double spare = latest - earliest - seconds(speed);
        const double margin = std::min(marginSeconds, spare / 2.0);
        return earliest + (toDb < fromDb ? margin : spare - margin);
    }
};

/// The first move sets the gain at which the song starts.
std::vector<Move> movesBetween(std::span<const Passage> passages, double speed, InPauses inPauses, Hop songHops) {
    const auto restsBetween = [&](double from, double to, double travelDb) {
        constexpr double shortestRestSeconds = 1.0;
        return inPauses == InPauses::returnsToRest &&
               to - from > travelDb / speed + 2.0 * marginSeconds + shortestRestSeconds;
    };
    const double firstDb = passages.front().gainDb;
    double gainDb = restsBetween(0.0, passages.front().hops.startSeconds(), std::abs(firstDb)) ? 0.0 : firstDb;
    double pauseStart = 0.0;
    std::vector<Move> moves{{0.0, 0.0, gainDb, gainDb}};
    const auto moveTo = [&](double toDb, double earliest, double latest) {
        if (toDb != gainDb) moves.push_back({earliest, latest, std::exchange(gainDb, toDb), toDb});
    };
    const auto secondsFor = [speed](double db) { return std::abs(db) / speed + 2.0 * marginSeconds; };

    for (const Passage& passage : passages) {
        const double pauseEnd = passage.hops.startSeconds();
        if (restsBetween(pauseStart, pauseEnd, std::abs(gainDb) + std::abs(passage.gainDb))) {
            moveTo(0.0, pauseStart, pauseStart + secondsFor(gainDb));
            pauseStart = pauseEnd - secondsFor(passage.gainDb);
        }
        moveTo(passage.gainDb, pauseStart, pauseEnd);
        pauseStart = passage.hops.endSeconds();
    }
    if (restsBetween(pauseStart, HopRange{0, songHops}.endSeconds(), std::abs(gainDb)))
        moveTo(0.0, pauseStart, pauseStart + secondsFor(gainDb));
    return moves;
}

double lastDbOf(const GainCurve& curve) {
    return 2.0 * powerToDb(curve.back().gain);
}

/// Adds an even move in decibels to a curve, from its last gain. Times are rounded to milliseconds.
void addMove(GainCurve& curve, double startSeconds, double endSeconds, double gainDb) {
    const double fromDb = lastDbOf(curve);
    const double toDb = roundToFaderStep(gainDb);
    const auto add = [&curve](double seconds, double gain) {
        const double rounded = std::round(seconds * 1000.0) / 1000.0;
        if (rounded > curve.back().seconds) curve.push_back({rounded, gain});
    };
    const int pieces = std::max(1, static_cast<int>(std::ceil(std::abs(toDb - fromDb) / pieceDb)));
    add(startSeconds, curve.back().gain);
    for (int piece = 1; piece <= pieces; ++piece) {
        const double part = static_cast<double>(piece) / pieces;
        add(std::lerp(startSeconds, endSeconds, part), dbToAmplitude(std::lerp(fromDb, toDb, part)));
    }
}

} // namespace

GainCurve curveThrough(std::span<const Passage> passages, double speedDbPerSecond, InPauses inPauses, Hop songHops) {
    if (passages.empty()) return {{0.0, 1.0}};
    const double speed = speedDbPerSecond / steepestOverMean;
    const std::vector<Move> moves = movesBetween(passages, speed, inPauses, songHops);
    GainCurve curve{{0.0, dbToAmplitude(moves.front().toDb)}};
    for (auto next = moves.begin() + 1; next != moves.end();) {
        Move move = *next++;
        move.fromDb = lastDbOf(curve);
        const double start = std::max(move.start(speed), curve.back().seconds);
        double end = start + move.seconds(speed);
        // A passage that is too short for the move into it and the move out of it gives half of its time to each.
        if (next != moves.end())
            end = std::min(end, std::max(next->start(speed), (move.latest + next->earliest) / 2.0));
        constexpr double shortestMoveSeconds = 0.05;
        const double travelDb = std::copysign((end - start) * speed, move.toDb - move.fromDb);
        if (end > start) addMove(curve, start, std::max(end, start + shortestMoveSeconds), move.fromDb + travelDb);
    }
    return curve;
}

GainCurve curveWithDips(std::span<const Dip> dips, double fallSeconds, double riseSeconds) {
    std::vector<Dip> apart;
    for (const Dip& dip : dips) {
        if (apart.empty() || dip.start - fallSeconds > apart.back().end + riseSeconds)
            apart.push_back(dip);
        else
            apart.back() = {apart.back().start, dip.end, std::min(apart.back().gainDb, dip.gainDb)};
    }
    constexpr double rest = 1.0;
    GainCurve curve;
    for (const Dip& dip : apart) {
        const double low = dbToAmplitude(dip.gainDb);
        const double midway = std::sqrt(low); // With it, the move is nearly even in decibels.
        if (dip.start > fallSeconds)
            curve.insert(curve.end(),
                         {{dip.start - fallSeconds, rest}, {dip.start - fallSeconds / 2.0, midway}, {dip.start, low}});
        curve.insert(curve.end(),
                     {{dip.end, low}, {dip.end + riseSeconds / 2.0, midway}, {dip.end + riseSeconds, rest}});
    }
    if (curve.empty() || curve.front().seconds > 0.0)
        curve.insert(curve.begin(), {0.0, curve.empty() ? rest : curve.front().gain});
    return curve;
}

} // namespace poise
