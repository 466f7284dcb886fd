#pragma once

#include "engine/live/core_types.h"

#include <set>

/// What a strip shows and does, whether it is of a file, a stage or a plug-in.
namespace poise {

enum class Switch { mute, solo, delimit, lock, automatic, manual, freeze };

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
}

} // namespace poise
