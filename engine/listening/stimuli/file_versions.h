#pragma once

#include "engine/listening/stimuli/song_excerpt.h"

namespace poise::listening {

using Versions = std::map<const Condition*, Version>;

/// Adds a trial's conditions that are audio files to the versions that Poise has mixed. Each is brought into step with
/// those, or else with the reference or the first file.
///
/// Where there are only files, the excerpt then becomes the stretch that they all have, so `cut` may change.
void addFileVersions(const Item& item, Cut& cut, Versions& versions, Workshop& shop);

/// The cut, in a file or session that has an offset.
Cut cutWithOffset(const Condition& condition, Cut cut);

/// Throws an `InputError` if the version's file ends before the excerpt does.
void requireWholeExcerpt(const Condition& condition, const Clip& clip, const Cut& cut);

} // namespace poise::listening
