#pragma once

#include <array>
#include <optional>
#include <span>
#include <string>
#include <string_view>

namespace poise {

/// The families of instruments to which a template gives targets.
enum class Group {
    leadVocal,
    backingVocal,
    drums,
    percussion,
    bass,
    guitar,
    keys,
    synth,
    strings,
    brass,
    woodwind,
    fx,
    speech,
    other,
};

/// The spelling in files and output, in the order of `Group`.
inline constexpr std::array<std::string_view, 14> groupNames{
    "lead_vocal", "backing_vocal", "drums", "percussion", "bass", "guitar", "keys",
    "synth",      "strings",       "brass", "woodwind",   "fx",   "speech", "other"};

constexpr std::string_view groupName(Group group) noexcept {
    return groupNames[static_cast<std::size_t>(group)];
}

std::optional<Group> findGroup(std::string_view name) noexcept;

/// What a track is: finer than its group. Every group's name is also a role, its most general one.
struct Role {
    std::string name;
    Group group = Group::other;
    bool leftOut = false; ///< Not part of the song: a click, a guide, a reference or a finished mix.

    /// A drum, or a microphone on the kit: all tracks of such a role share one part in the balance.
    bool isKitPiece() const noexcept { return group == Group::drums && name != "drums"; }

    bool isVocal() const noexcept { return group == Group::leadVocal || group == Group::backingVocal; }
    bool isVoice() const noexcept { return isVocal() || group == Group::speech; }

    /// It is left out by a name that a person may have too, such as "dungeon_master" or "Tour Guide".
    bool mayBeTalker() const noexcept { return name == "mix" || name == "guide" || name == "reference"; }

    /// The theme, bed or sting of a programme of talk.
    bool isMusic() const noexcept { return name == "music"; }

    /// A whole band in one file.
    bool isBackingTrack() const noexcept { return name == "backing_track" || isMusic(); }

    /// It takes part in gain sharing. Music and effects do not.
    bool isTalker() const noexcept {
        return group == Group::speech || isVocal() || (group == Group::other && !isBackingTrack());
    }

    /// Rare hits are all that it plays, so they are not to be taken for accidents.
    bool isStruckRarely() const noexcept { return name == "tom" || name == "cymbal"; }
};

/// Every role in the vocabulary. The roles live as long as the program, so their addresses identify them.
std::span<const Role> allRoles();

/// Null if no role is spelt so.
const Role* findRole(std::string_view name);

} // namespace poise
