#include "app/studio/group_fader.h"

#include "engine/session/nudge.h"
#include "engine/support/statistics.h"
#include "models/dsp/decibels.h"

namespace poise {
namespace {

/// The part of an effect return's nudge that came with its sources, apart from those in the group `except`.
double nudgeFromSourcesDb(std::span<const Track> tracks, std::size_t track, std::optional<Group> except = {}) {
    if (!tracks[track].isFollowing()) return 0.0;
    double sumDb = 0.0;
    for (const std::size_t source : sourcesOfReturn(tracks, track))
        if (tracks[source].role->group != except) sumDb += tracks[source].nudgeDb;
    return sumDb / static_cast<double>(tracks[track].follows.size());
}

} // namespace

std::vector<std::string> tracksOfGroup(const Session& session, Group group) {
    std::vector<std::string> names;
    for (const Track& track : session.tracks)
        if (track.role->group == group) names.push_back(track.name);
    return names;
}

double groupNudgeDb(const Session& session, Group group) {
    std::vector<double> nudgesDb;
    for (std::size_t i = 0; i < session.tracks.size(); ++i)
        if (session.tracks[i].role->group == group)
            nudgesDb.push_back(session.tracks[i].nudgeDb - nudgeFromSourcesDb(session.tracks, i, group));
    return nudgesDb.empty() ? 0.0 : roundToFaderStep(statistics::median(nudgesDb));
}

void clearNudges(Session& session, std::span<const std::string> names) {
    const std::vector<Track> before = session.tracks;
    const auto isNamed = [names](const Track& track) { return std::ranges::count(names, track.name) > 0; };
    const auto setNudge = [](Track& track, double db) {
        const double nudgeDb = roundToFaderStep(nudgeLimitsDb.clamp(db));
        if (nudgeDb == track.nudgeDb) return;
        track.gainDb = roundToFaderStep(track.gainBeforeNudgeDb() + nudgeDb);
        track.nudgeDb = nudgeDb;
    };
    for (Track& track : session.tracks)
        if (isNamed(track) && !track.isFollowing()) setNudge(track, 0.0);
    for (std::size_t i = 0; i < before.size(); ++i) {
        if (!before[i].isFollowing()) continue;
        const double ownDb = isNamed(before[i]) ? 0.0 : before[i].nudgeDb - nudgeFromSourcesDb(before, i);
        setNudge(session.tracks[i], roundToFaderStep(ownDb) + nudgeFromSourcesDb(session.tracks, i));
    }
}

} // namespace poise
