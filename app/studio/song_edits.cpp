// The edits that the strips make to a song.

#include "app/studio/group_fader.h"
#include "app/studio/song.h"
#include "engine/session/nudge.h"

namespace poise {
namespace {

void giveTarget(Track& track, std::optional<double> lu) {
    track.targetLu = lu ? std::optional(roundToFaderStep(targetLimitsLu.clamp(*lu))) : lu;
    track.locked = false;
}

void givePan(Track& track, double pan) {
    track.pan = std::round(100.0 * std::clamp(pan, -1.0, 1.0)) / 100.0;
}

/// A control whose value lies beyond its travel is dragged from the end of that. The jump to there is no move.
double distanceMoved(double from, double to, Limits travel) {
    return travel.hold(from) ? to - from : travel.clamp(to) - travel.clamp(from);
}

} // namespace

std::vector<StripState> Song::strips() {
    std::vector<StripState> all = view_.strips(session());
    shownNames_.clear();
    for (const StripState& strip : all) shownNames_.push_back(strip.name);
    return all;
}

const Song::DragStart& Song::startOf(const std::string& gesture) {
    if (history.continues(gesture)) return dragStart_;
    dragStart_ = {{}, groups()};
    for (const StripState& strip : view_.strips(session())) dragStart_.strips[strip.name] = strip;
    return dragStart_;
}

Song::Names Song::editedWith(std::size_t track) const {
    const std::string& name = shownNames_.at(track);
    return selected_.contains(name) ? Names(selected_.begin(), selected_.end()) : Names{name};
}

void Song::editTracks(const Names& names, const std::function<void(Track&)>& change, const std::string& gesture) {
    edit(
        [&](Session& next) {
            for (Track& track : next.tracks)
                if (std::ranges::count(names, track.name) > 0) change(track);
        },
        gesture);
}

void Song::setTarget(std::size_t track, std::optional<double> lu) {
    if (!lu) return editTracks(editedWith(track), [](Track& edited) { giveTarget(edited, std::nullopt); });
    const std::string& name = shownNames_.at(track);
    const std::string gesture = "target " + name;
    const auto& start = startOf(gesture).strips;
    const double moveLu = distanceMoved(start.at(name).targetLu.value_or(*lu), *lu, targetTravelLu);
    const auto move = [&](Track& edited) {
        if (edited.name == name)
            giveTarget(edited, lu);
        else if (const auto fromLu = start.at(edited.name).targetLu)
            giveTarget(edited, *fromLu + moveLu);
    };
    editTracks(editedWith(track), move, gesture);
}

void Song::enterTarget(std::size_t track, double lu) {
    editTracks(editedWith(track), [lu](Track& edited) {
        if (edited.follows.empty() || edited.targetLu) giveTarget(edited, lu);
    });
}

void Song::setGain(std::size_t track, std::optional<double> db) {
    const Names names = editedWith(track);
    if (!db) return handBack(names);
    const std::string& name = shownNames_.at(track);
    const std::string gesture = "gain " + name;
    const auto& start = startOf(gesture).strips;
    const double moveDb = distanceMoved(start.at(name).gainDb, *db, faderTravelDb);
    const auto isMoved = [&names](const std::string& source) { return std::ranges::count(names, source) > 0; };
    const auto move = [&](Track& edited) {
        // A return goes with its sources as it is. A lock would part it from them.
        if (edited.name != name && edited.isFollowing() && std::ranges::all_of(edited.follows, isMoved)) return;
        edited.gainDb =
            roundToFaderStep(edited.name == name ? *db : faderLimitsDb.clamp(start.at(edited.name).gainDb + moveDb));
        edited.locked = true;
    };
    editTracks(names, move, gesture);
}

/// Locks go first and nudges only after them, so that a fader that is handed back keeps its group's nudge.
void Song::handBack(const Names& names) {
    const auto isLocked = [&names](const Track& track) {
        return track.locked && std::ranges::count(names, track.name) > 0;
    };
    if (std::ranges::any_of(session().tracks, isLocked)) return setSwitch(names, Switch::lock, false);
    edit([&names](Session& next) { clearNudges(next, names); });
}

void Song::setPan(std::size_t track, double pan) {
    const std::string& name = shownNames_.at(track);
    const std::string gesture = "pan " + name;
    const auto& start = startOf(gesture).strips;
    const double move = pan - start.at(name).pan;
    editTracks(
        editedWith(track), [&](Track& edited) { givePan(edited, start.at(edited.name).pan + move); }, gesture);
}

void Song::enterPan(std::size_t track, double pan) {
    editTracks(editedWith(track), [pan](Track& edited) { givePan(edited, pan); });
}

void Song::setRole(std::size_t track, const Role& role) {
    edit([&](Session& next) {
        for (const std::string& name : editedWith(track)) next.setRole(name, role.name);
    });
}

void Song::press(std::size_t track, Switch which) {
    const auto all = view_.strips(session());
    const auto pressed = std::ranges::find(all, shownNames_.at(track), &StripState::name);
    setSwitch(editedWith(track), which, !pressed->on.contains(which));
}

void Song::setSwitch(const Names& names, Switch which, bool on) {
    if (which == Switch::solo) {
        for (const std::string& name : names) transport.solos.erase(name);
        if (on) transport.solos.insert(names.begin(), names.end());
        return;
    }
    editTracks(names, [which, on](Track& edited) {
        auto& delimiter = edited.processing.delimiter;
        if (which != Switch::delimit)
            (which == Switch::mute ? edited.muted : edited.locked) = on;
        else if (delimiter.has_value() != on)
            delimiter = on ? std::optional(std::filesystem::path()) : std::nullopt;
    });
}

void Song::setGroupTarget(Group group, std::optional<double> lu) {
    const auto change = [group, lu](Session& next) {
        next.groupTargetsLu.erase(group);
        if (lu) next.groupTargetsLu[group] = roundToFaderStep(targetLimitsLu.clamp(*lu));
    };
    edit(change, lu ? "group target " + std::string(groupName(group)) : "");
}

void Song::setGroupNudge(Group group, std::optional<double> db) {
    const Names names = tracksOfGroup(session(), group);
    if (names.empty()) return;
    if (!db) return edit([&names](Session& next) { clearNudges(next, names); });
    const std::string gesture = "group fader " + std::string(groupName(group));
    const double startDb = startOf(gesture).groups.at(group).nudgeDb;
    // The drag so far is taken back first, or a shared return would gather the rounding of every small move.
    const auto change = [&](Session& next) {
        nudge(next, names, startDb - groupNudgeDb(next, group));
        nudge(next, names, *db - startDb);
    };
    edit(change, gesture);
}

void Song::pressGroup(Group group, Switch which) {
    setSwitch(tracksOfGroup(session(), group), which, !groups()[group].on.contains(which));
}

} // namespace poise
