#pragma once

#include "engine/support/choices.h"
#include "engine/support/limits.h"

#include <map>
#include <optional>

/// What a session holds for faders that move. docs/live.md tells what each setting does.
namespace poise {

enum class MixMode { fixed, ride, speech };
inline constexpr Choices<MixMode, 3> mixModes{"mode", {"static", "ride", "speech"}};

enum class Preset { standard, thesis, thesisFeedforward };
inline constexpr Choices<Preset, 3> presets{"preset", {"default", "thesis", "thesis-feedforward"}};

enum class ChannelState { automatic, manual, frozen, muted };
inline constexpr Choices<ChannelState, 4> channelStates{"state", {"auto", "manual", "frozen", "muted"}};

inline constexpr Limits rangeLimitsDb{0.0, 40.0};
inline constexpr Limits speedLimitsDbPerSecond{0.1, 40.0};
inline constexpr Limits ceilingLimitsDbfs{-40.0, 0.0};
inline constexpr Limits weightLimitsDb{-12.0, 12.0};
inline constexpr Limits faderLimitsDb{-120.0, 40.0};
inline constexpr Limits groupFaderLimitsDb{-60.0, 12.0};
inline constexpr Limits streamLimitsLufs{-36.0, -12.0};
inline constexpr Limits liveRateLimitsHz{8000.0, 384'000.0};
inline constexpr Limits socketLimits{1.0, 256.0};

/// Inputs or outputs of a device, counted from 1: one, or a left and a right.
using Sockets = std::vector<std::size_t>;

struct Riding {
    Preset preset = Preset::standard;
    double rangeDb = 12.0;     ///< Either way from where the sound check left a fader.
    bool rangeIsGiven = false; ///< If it is not, a fader on a stage rises less far: see `rideLimitsDbOf`.
    bool stream = false;       ///< The show has no loudspeakers, so nothing can feed back.
    double speedDbPerSecond = 4.0;
    double ceilingDbfs = -1.0;
    bool lookAhead = false;
};

/// A track as a channel on a stage.
struct Channel {
    Sockets inputs{};
    ChannelState state = ChannelState::automatic;
    ChannelState unmutedState = ChannelState::automatic; ///< While it is muted, the state to which it will go back.
    bool mutedByGroup = false;                           ///< It opens again with its group.
    std::size_t link = 0; ///< Channels with the same number hear one instrument, and move together. 0 for none.
    double weightDb = 0.0;
    bool gainIsSet = false;            ///< The track's gain is where a show left it, and so where the next starts.
    double preampDb = 0.0;             ///< The part of the track's gain that is not its fader.
    std::optional<double> levelLufs{}; ///< How loud it played in the sound check.
    bool held = false;                 ///< It is ridden around the track's gain, whatever its target.
    bool soloist = false;              ///< It may play louder than it was checked, even while somebody sings.
    bool chair = false;                ///< On a panel, it turns the other talkers down while it speaks.

    /// How far its fader may ride, if that is not what the range and the kind of channel would give.
    std::optional<double> mostBoostDb{}, mostCutDb{};

    /// The gain that it must stay under, once it has fed back. Sessions do not save it, as the next room is another.
    std::optional<double> feedbackCeilingDb{};
};

/// The main mix, or a monitor mix.
struct OutputMix {
    std::string name{};
    Sockets outputs{1, 2};
    double masterDb = 0.0;
    std::map<std::string, double> targetsLu{}; ///< By track, where they are not those of the main mix.
    bool preFader = false;                     ///< It takes each channel at its checked level, whatever the fader does.
};

/// The mix for listeners who are not in the room, which is held at one loudness.
struct StreamMix {
    Sockets outputs{}; ///< Empty if the show has no stream.
    double loudnessLufs = -16.0;
};

/// What is added to every channel of a group, after the channel's own fader.
struct GroupFader {
    double db = 0.0;
    bool muted = false;
};

} // namespace poise
