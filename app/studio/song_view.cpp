#include "app/studio/song_view.h"

#include "app/studio/group_fader.h"
#include "engine/render/finish_text.h"
#include "engine/session/mixer_state.h"
#include "engine/session/project_warnings.h"
#include "engine/session/selection.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

namespace poise {
namespace {

/// The loudest block in each column, over 30 dB. Nothing where the track rests.
std::vector<float> outlineOf(const TrackFeatures& track, const Activity& activity, double songSeconds) {
    constexpr std::size_t columns = 600;
    std::vector<float> outline(columns);
    for (std::size_t column = 0; column < columns && !activity.silent; ++column) {
        const auto blockAt = [songSeconds](std::size_t edge) {
            return static_cast<std::size_t>(
                std::max(0.0, 10.0 * songSeconds * static_cast<double>(edge) / columns - 1.5));
        };
        const std::size_t end = std::min(blockAt(column + 1) + 1, track.blockPowers.size());
        float power = 0.0F;
        for (std::size_t block = blockAt(column); block < end; ++block)
            power = std::max(power, track.blockPowers[block]);
        if (power > activity.threshold)
            outline[column] = static_cast<float>(std::clamp(0.7 + powerToDb(power / activity.power) / 20.0, 0.1, 1.0));
    }
    return outline;
}

std::string remarkOn(const TrackBalance& balance, const std::string& hint) {
    if (balance.silent()) return "silent";
    if (!balance.targetMet) return "target out of reach";
    return balance.target.heldBackForBleed ? "mostly bleed" : hint;
}

} // namespace

void SongView::drawOutlines() {
    const SolvedMix& solved = *preview_.solved();
    if (std::exchange(outlined_, solved.result.analysis) == solved.result.analysis) return;
    outlines_.clear();
    hints_.clear();
    for (std::size_t i = 0; i < solved.session.tracks.size(); ++i) {
        outlines_.push_back(outlineOf(solved.result.song.tracks[i], solved.result.activity[i], solved.seconds()));
        hints_.push_back(wantsText(solved.result.evennessOf(i)));
    }
}

void SongView::shortenNames(const Session& session) {
    std::vector<std::string> names;
    for (const auto* list : {&session.tracks, &session.leftOut})
        for (const Track& track : *list) names.push_back(track.name);
    const std::pair wanted(names, session.tracks.size());
    if (std::exchange(shortened_, wanted) == wanted) return;

    // A track that is left out loses only the words that it shares too.
    const auto ofMixed = shortNamesOf(session);
    const auto ofAll = shortNamesOf(names);
    for (std::size_t i = 0; i < names.size(); ++i)
        shortNames_[names[i]] = i < session.tracks.size() ? ofMixed[i] : ofAll[i];
}

std::string SongView::shortNameOf(const std::string& name) const {
    const auto found = shortNames_.find(name);
    return found == shortNames_.end() ? name : found->second;
}

std::optional<std::size_t> SongView::solvedNumberOf(const Track& track) const {
    const std::vector<Track>& solved = preview_.solved()->session.tracks;
    const auto found = std::ranges::find(solved, track.name, &Track::name);
    if (found == solved.end() || track.role->leftOut) return std::nullopt;
    return static_cast<std::size_t>(found - solved.begin());
}

std::string SongView::originOf(const Track& track) const {
    std::vector<std::string> names = track.role->leftOut ? track.sumOf : track.follows;
    if (names.empty()) return {};
    for (std::string& name : names) name = shortNameOf(name);
    if (track.role->leftOut) return fmt::format("sum of {}", fmt::join(names, ", "));
    return fmt::format("{} {}", track.isFollowing() ? "follows" : "return of", fmt::join(names, ", "));
}

StripState SongView::stripOf(const Track& track) const {
    StripState strip{.name = track.name,
                     .role = track.role,
                     .roleIsGuess = track.roleIsGuess,
                     .ownTarget = track.targetLu.has_value(),
                     .gainDb = track.gainDb,
                     .pan = track.pan,
                     .shortName = shortNameOf(track.name),
                     .origin = originOf(track),
                     .takesTarget = !track.role->leftOut && (track.follows.empty() || track.targetLu.has_value()),
                     .nudgeDb = track.nudgeDb};
    if (track.isUncertain()) strip.caveat = cannotHear(track.unheard());
    if (track.muted) strip.on.insert(Switch::mute);
    if (track.processing.delimiter) strip.on.insert(Switch::delimit);
    if (track.locked) strip.on.insert(Switch::lock);
    if (transport_.solos.contains(track.name)) strip.on.insert(Switch::solo);
    if (const auto i = solvedNumberOf(track)) {
        const TrackBalance& balance = preview_.balance()[*i];
        if (strip.takesTarget) strip.targetLu = track.targetLu ? track.targetLu : balance.target.lu;
        strip.achievedLu = balance.achievedLu;
        const std::string alignment = alignmentText(track.processing.alignment);
        strip.remark = remarkOn(balance, alignment.empty() ? hints_[*i] : alignment);
        if (track.isUncertain() && !balance.silent()) strip.remark = "uncertain";
        strip.peakDbfs = transport_.peakDbfs(*i);
        strip.outline = outlines_[*i];
    }
    return strip;
}

std::vector<StripState> SongView::strips(const Session& session) {
    drawOutlines();
    shortenNames(session);
    std::vector<StripState> all;
    for (const auto* list : {&session.tracks, &session.leftOut})
        for (const Track& track : *list) all.push_back(stripOf(track));
    const MixerState mixer = mixerStateOf(session);
    for (std::size_t i = 0; i < session.tracks.size(); ++i)
        all[i].mutedBySources = mixer.strips[i].muted && !session.tracks[i].muted;
    return all;
}

std::map<Group, GroupState> SongView::groups(const Session& session) const {
    std::map<Group, GroupState> all;
    for (const Track& track : session.tracks) {
        const Group group = track.role->group;
        if (!all.contains(group))
            all[group] = {.nudgeDb = groupNudgeDb(session, group), .on = {Switch::mute, Switch::solo}};
        GroupState& state = all[group];
        if (!track.muted) state.on.erase(Switch::mute);
        if (!transport_.solos.contains(track.name)) state.on.erase(Switch::solo);
        const auto i = solvedNumberOf(track);
        if (!state.targetLu && i && preview_.solved()->session.tracks[*i].role->group == group)
            state.targetLu = preview_.balance()[*i].target.groupLu;
    }
    for (const auto& [group, lu] : session.groupTargetsLu) {
        if (!all.contains(group)) continue;
        all[group].targetLu = lu;
        all[group].ownTarget = true;
    }
    return all;
}

} // namespace poise
