#pragma once

#include "engine/analysis/character.h"

/// BS.1770 does not rate all sounds as an engineer does. These say how far a target moves for the kind of sound that a
/// track makes. docs/balance.md gives the evidence.
namespace poise {

/// Sub-bass is set higher on the meter than other sounds of its kind, and hiss lower. It is zero for all groups but
/// drums, bass and effects.
double lowEndOffsetLu(Group group, const Character& character);

/// Short notes with gaps between them, such as claps or a guitar's off-beat chords, are heard by their peaks. So they
/// are set lower on the meter than held ones. It is zero for voices, bass and drums, whose targets allow for that.
double staccatoOffsetLu(const Role& role, const Character& character);

} // namespace poise
