#include "engine/analysis/alignment.h"

#include "engine/analysis/like_tracks.h"
#include "engine/analysis/overheads.h"
#include "engine/analysis/same_source.h"
#include "models/dsp/decibels.h"

#include <fmt/format.h>

#include <map>

namespace poise {
namespace {

/// Whether two equally loud tracks would sum to so much more at their best fit than they do now.
bool gainsAtLeast(double db, const PairDelay& fit) {
    return 1.0 + std::abs(fit.atBest) >= (1.0 + fit.atZero) * dbToPower(db);
}

/// A delay that is too short to cost loudness still dulls the treble, so a pair is also moved if that takes away most
/// of the difference between its tracks.
bool isWorthMoving(const PairDelay& fit) {
    constexpr double precision = 1e-4;
    return gainsAtLeast(0.1, fit) || 1.0 - fit.atZero > 2.0 * std::abs(1.0 - std::abs(fit.atBest)) + precision;
}

/// For each track of one source, the change that brings it into line with the first that was found.
using Changes = std::map<std::size_t, Alignment>;

/// Each track is joined through its strongest pair, so that three or more get one solution.
Changes changesForSource(std::size_t firstTrack, std::span<const SourcePair> strongestFirst) {
    Changes changes{{firstTrack, {}}};
    const auto addsTrack = [&changes](const SourcePair& pair) {
        return changes.contains(pair.tracks.first) != changes.contains(pair.tracks.second);
    };
    for (;;) {
        const auto pair = std::ranges::find_if(strongestFirst, addsTrack);
        if (pair == strongestFirst.end()) return changes;
        const bool addsSecond = changes.contains(pair->tracks.first);
        Alignment change = changes.at(addsSecond ? pair->tracks.first : pair->tracks.second);
        if (isWorthMoving(pair->fit)) {
            change.inverted = change.inverted != (pair->fit.atBest < 0.0);
            change.delayMs += addsSecond ? -pair->fit.delayMs : pair->fit.delayMs;
        }
        changes.emplace(addsSecond ? pair->tracks.second : pair->tracks.first, change);
    }
}

/// To the 0.001 ms in which delays are shown and saved.
double roundToDelayStep(double ms) noexcept {
    return std::round(ms * 1000.0) / 1000.0 + 0.0; // Adding zero turns -0 to 0.
}

/// One track of each source stays: the user's, or else a stereo one, the closest by its name, or the earliest.
void alignSources(std::span<Track> tracks, std::vector<SourcePair> pairs, std::span<const PickUp> pickUps,
                  const SongFeatures& song) {
    std::ranges::stable_sort(pairs, std::greater(), [](const SourcePair& pair) { return std::abs(pair.fit.atBest); });
    const auto claimToStay = [&](const Changes::value_type& entry) {
        const std::size_t track = entry.first;
        return std::tuple(tracks[track].alignmentIsGiven, song.tracks[track].channels, pickUps[track].isClosest,
                          roundToDelayStep(entry.second.delayMs));
    };
    std::vector<bool> done(tracks.size());
    for (const SourcePair& pair : pairs) {
        if (done[pair.tracks.first]) continue;
        const Changes changes = changesForSource(pair.tracks.first, pairs);
        const Alignment fixed = std::ranges::max_element(changes, {}, claimToStay)->second;
        for (const auto& [track, change] : changes) {
            done[track] = true;
            if (!tracks[track].alignmentIsGiven)
                tracks[track].processing.alignment = {.inverted = change.inverted != fixed.inverted,
                                                      .delayMs = roundToDelayStep(change.delayMs - fixed.delayMs)};
        }
    }
}

std::string misalignmentText(const SourcePair& pair, std::span<const Track> tracks) {
    const PairDelay& fit = pair.fit;
    if (fit.atBest < 0.0 && std::abs(fit.delayMs) < 0.005) return oppositePolarityText(pair.tracks, tracks);
    const std::string& first = tracks[pair.tracks.first].name;
    const std::string& second = tracks[pair.tracks.second].name;
    return fmt::format(R"("{}" and "{}" hear one source, but "{}" is {:.2f} ms later{}, so they partly cancel)", first,
                       second, fit.delayMs > 0.0 ? second : first, std::abs(fit.delayMs),
                       fit.atBest < 0.0 ? " and its polarity is inverted" : "");
}

} // namespace

void alignSong(Session& session, const SongFeatures& song, JobContext& job) {
    const auto activity = findActivity(song, rolesOf(session.tracks));
    const auto pickUps = readPickUps(session);
    alignSources(session.tracks, findSourcePairs(session.tracks, pickUps, song, activity, job), pickUps, song);
    // These come last, as they are judged against the close microphones as those will be heard.
    for (const std::size_t overhead : overheadsToInvert(session.tracks, song, activity, job))
        session.tracks[overhead].processing.alignment.inverted = true;
}

std::set<TrackPair> warnOfMisalignment(const Session& session, const SongFeatures& song, JobContext& job) {
    constexpr double audibleLossDb = 0.3;
    const std::vector<Track>& tracks = session.tracks;
    const auto activity = findActivity(song, rolesOf(tracks));
    std::set<TrackPair> covered;
    for (const SourcePair& pair : findSourcePairs(tracks, readPickUps(session), song, activity, job)) {
        const bool isGiven = tracks[pair.tracks.first].alignmentIsGiven || tracks[pair.tracks.second].alignmentIsGiven;
        if (isGiven || !gainsAtLeast(audibleLossDb, pair.fit)) continue;
        job.warnings.emplace_back(misalignmentText(pair, tracks), "use --align");
        covered.insert(pair.tracks);
    }
    if (const auto pair = findCancellingOverhead(tracks, song, activity, job)) {
        job.warnings.emplace_back(oppositePolarityText(*pair, tracks), "use --align");
        const auto isOverhead = [&](std::size_t i) { return tracks[i].role == tracks[pair->second].role; };
        for (std::size_t b = 0; b < tracks.size(); ++b)
            for (std::size_t a = 0; a < b; ++a)
                if (isOverhead(a) != isOverhead(b) && tracks[a].role->group == tracks[b].role->group)
                    covered.insert({a, b});
    }
    return covered;
}

} // namespace poise
