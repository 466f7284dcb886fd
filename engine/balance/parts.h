#pragma once

#include "engine/balance/blend.h"
#include "engine/session/session.h"

namespace poise {

/// What a track does in a song. docs/balance.md says how each kind is told.
enum class Part {
    none,         ///< It is silent.
    main,         ///< It shares its group's target with the other main parts that play at the same time.
    accent,       ///< A hi-hat, cymbal or tom. It is part of the kit's sound, but never carries the beat.
    ornament,     ///< A fill, riser or effect. It takes nothing from the main parts, and never takes their place.
    effectReturn, ///< It follows its sources.
};

/// The voices that a song is there for.
constexpr bool isLeadGroup(Group group) noexcept {
    return group == Group::leadVocal || group == Group::speech;
}

/// `blender` is for the song of these tracks.
std::vector<Part> findParts(std::span<const Track> tracks, std::span<const Activity> activity, const Blender& blender);

} // namespace poise
