#include "engine/analysis/high_pass_choice.h"

#include "engine/analysis/correlation.h"
#include "engine/analysis/own_range.h"

#include <fmt/format.h>

#include <numeric>

namespace poise {
namespace {

/// A talker's track is often named after the talker. With no kick microphone, the overheads are the whole kit.
const Role& roleForCutoff(const Track& track, const Session& session) {
    const auto isKick = [](const Track& each) { return each.role->name == "kick"; };
    const std::string& name = track.role->name;
    if (session.mode == MixMode::speech && name == "other") return *findRole("speech");
    if ((name == "overhead" || name == "room") && std::ranges::none_of(session.tracks, isKick))
        return *findRole("drums");
    return *track.role;
}

LowSounds lowSoundsOf(const Track& track, const Role& role, const TrackFeatures& features) {
    if (role.group == Group::speech) return LowSounds::notes;
    // A close microphone is mono. A stereo hi-hat or vocal is a finished stem, whose low end somebody has chosen.
    const bool isStem = (features.channels > 1 || track.processing.foldsToMono) && role.name != "overhead";
    constexpr double highestOfDeepRolesHz = 50.0;
    if (isStem || track.roleIsGuess || usualHighPassHz(role) <= highestOfDeepRolesHz) return LowSounds::any;
    return role.group == Group::drums || role.group == Group::percussion ? LowSounds::none : LowSounds::notes;
}

double ownCutoffHz(const Track& track, const Session& session, const TrackFeatures& features, Warnings& warnings) {
    const double byRoleHz = cutoffByRoleHz(track, session);
    if (byRoleHz == 0.0) return 0.0;
    const Role& role = roleForCutoff(track, session);
    const LowEnd& lowEnd = *features.lowEnd;
    const LowSounds usual = lowSoundsOf(track, role, features);
    if (usual == LowSounds::any || !isMostlyBass(lowEnd)) return sparingCutoffHz(lowEnd, usual, byRoleHz);

    const double cutoffHz = sparingCutoffHz(lowEnd, LowSounds::any, byRoleHz);
    if (cutoffHz < byRoleHz / 2.0)
        warnings.emplace_back(fmt::format("\"{}\" is mostly bass, which is unusual for {}, so its high-pass filter "
                                          "leaves that in",
                                          track.name, role.name),
                              "correct its role with --role TRACK=ROLE");
    return cutoffHz;
}

/// The overheads are the snare's second microphone. They hear the kick too, but far under its own microphone.
bool hearOneDrum(const Role& a, const Role& b) {
    const auto hearsSnare = [](const Role& role) { return role.name == "snare" || role.name == "overhead"; };
    return (a.name == "kick" && b.name == "kick") || (hearsSnare(a) && hearsSnare(b));
}

bool hearOneSource(std::size_t a, std::size_t b, const Session& session, std::span<const NameReading> names,
                   const SongFeatures& song) {
    const Track& one = session.tracks[a];
    const Track& other = session.tracks[b];
    if (names[a].instrument == names[b].instrument && one.role == other.role) return true;
    // What the user sets for a snare is not meant for the overheads.
    if (!one.highPassIsGiven && hearOneDrum(roleForCutoff(one, session), roleForCutoff(other, session))) return true;
    const double leastCorrelation = one.role->isKitPiece() || other.role->isKitPiece() ? 0.8 : 0.6; // Over spill.
    return std::abs(correlation(song.tracks[a].sketch, song.tracks[b].sketch)) > leastCorrelation;
}

/// Filters that differ shift phases differently, so that microphones which were aligned would no longer be. A cutoff
/// that the user has set is passed on first, and then the others from the lowest up.
void shareCutoffs(Session& session, const SongFeatures& song) {
    const auto names = readNamesOf(session.tracks);
    std::vector<std::pair<bool, double>> ranks;
    for (const Track& track : session.tracks) ranks.emplace_back(!track.highPassIsGiven, track.processing.highPassHz);
    std::vector<std::size_t> waiting(ranks.size());
    std::iota(waiting.begin(), waiting.end(), 0U);
    while (!waiting.empty()) {
        const std::size_t first = std::ranges::min(waiting, {}, [&ranks](std::size_t i) { return ranks[i]; });
        std::erase(waiting, first);
        for (const std::size_t other : waiting) {
            if (session.tracks[other].highPassIsGiven || ranks[other] == ranks[first]) continue;
            if (!hearOneSource(first, other, session, names, song)) continue;
            ranks[other] = ranks[first];
            session.tracks[other].processing.highPassHz = ranks[first].second;
        }
    }
}

} // namespace

double cutoffByRoleHz(const Track& track, const Session& session) {
    return std::round(session.mixTemplate.highPassHz(roleForCutoff(track, session)));
}

void chooseHighPasses(Session& session, const SongFeatures& song, Warnings& warnings) {
    for (std::size_t i = 0; i < session.tracks.size(); ++i) {
        Track& track = session.tracks[i];
        if (track.highPassIsGiven) continue;
        track.processing.highPassHz = ownCutoffHz(track, session, song.tracks[i], warnings);
    }
    shareCutoffs(session, song);
}

} // namespace poise
