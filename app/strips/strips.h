#pragma once

#include "engine/live/core_types.h"

#include <map>
#include <set>

/// What a strip shows and does, whether it is of a file, a stage or a plug-in.
namespace poise {

enum class Switch { mute, solo, delimit, lock, automatic, manual, freeze };

/// What a strip's target and fader can be dragged to. A session may hold values beyond these.
inline constexpr Limits targetTravelLu{-36.0, 9.0}, faderTravelDb{-48.0, 36.0};

struct StripState {
    std::string name;
    const Role* role = nullptr;
    std::string input{}; ///< Its number, if it has one.
    bool roleIsGuess = false, ownTarget = false, renamable = false;
    std::optional<double> targetLu{}, achievedLu{};
    double gainDb = 0.0, pan = 0.0, peakDbfs = silenceDb;
    GateState gate = GateState::closed;
    std::set<Switch> on{};
    std::string remark{};
    std::span<const float> outline{}; ///< Its level from the start of the song to the end, from 0 to 1.

    // Only a song's strips have these.
    std::string shortName{}; ///< Without the words that all names share.
    std::string origin{};    ///< Such as "follows Vocal" or "sum of Kick, Snare".
    std::string caveat{};    ///< Why its result is uncertain.
    bool takesTarget = true; ///< False for an effect return, unless the user has given it one.
    bool mutedBySources = false;
    double nudgeDb = 0.0;

    const std::string& shownName() const noexcept { return shortName.empty() ? name : shortName; }
};

/// What the row above a group's strips shows.
struct GroupState {
    std::optional<double> targetLu{}; ///< Empty if none of its tracks has one.
    bool ownTarget = false;
    double nudgeDb = 0.0;
    std::set<Switch> on{}; ///< Mute and solo, if all of its tracks have them.
};

/// The interface through which strips read and edit a song, a stage or the plug-in. A track is named by its place in
/// what `strips` last gave. None of these throws.
class StripSource {
public:
    virtual std::vector<StripState> strips() = 0;

    virtual void setTarget(std::size_t track, std::optional<double> lu) = 0; ///< Empty for the template's.
    virtual void setGain(std::size_t track, std::optional<double> db) = 0;   ///< Empty to hand it back to Poise.
    virtual void setPan(std::size_t track, double pan) = 0;
    virtual void setRole(std::size_t track, const Role& role) = 0;
    virtual void press(std::size_t track, Switch which) = 0;
    virtual void rename(std::size_t /*track*/, const std::string& /*name*/) {}

    // The rest are for a song alone.

    /// From now on, an edit of one of these tracks is an edit of them all. Those that are moved keep their distances.
    virtual void select(const std::set<std::string>& /*names*/) {}

    /// A typed value, which every selected track gets as it is.
    virtual void enterTarget(std::size_t track, double lu) { setTarget(track, lu); }
    virtual void enterPan(std::size_t track, double pan) { setPan(track, pan); }

    /// Those that have tracks.
    virtual std::map<Group, GroupState> groups() { return {}; }
    virtual void setGroupTarget(Group /*group*/, std::optional<double> /*lu*/) {} ///< Empty for the template's.
    virtual void setGroupNudge(Group /*group*/, std::optional<double> /*db*/) {}  ///< Empty to take all nudges away.
    virtual void pressGroup(Group /*group*/, Switch /*which*/) {}

    /// The hand has let go.
    virtual void endGesture() {}

protected:
    ~StripSource() = default;
};

/// The switch that stands for each of a channel's states.
inline constexpr std::array stateSwitches{Switch::automatic, Switch::manual, Switch::freeze, Switch::mute};

/// A second press on the same switch hands the channel back.
inline ChannelState stateAfter(Switch pressed, ChannelState before) {
    const auto state = static_cast<ChannelState>(std::ranges::find(stateSwitches, pressed) - stateSwitches.begin());
    return state == before ? ChannelState::automatic : state;
}

inline void showReading(StripState& strip, const ChannelReading& reading, ChannelState state, MixMode mode) {
    strip.achievedLu = mode == MixMode::speech ? std::nullopt : reading.loudnessLu;
    strip.gainDb = reading.gainDb() + reading.shareDb;
    strip.peakDbfs = reading.peakDbfs;
    strip.gate = reading.gate;
    strip.on = {stateSwitches[static_cast<std::size_t>(state)]};
    if (!reading.locked) strip.remark = reading.levelLufs ? "learning" : "not heard yet";
    if (reading.guardDb < -0.5) strip.remark = "too loud";
    if (reading.ceilingDb) strip.remark = "fed back";
}

} // namespace poise
