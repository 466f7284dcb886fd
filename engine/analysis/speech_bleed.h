#pragma once

#include "engine/analysis/activity.h"
#include "engine/session/session.h"

/// Voices in the wrong microphones of a panel.
namespace poise {

/// Measures each talker again, without the blocks in which the microphone hears someone else. The gate alone lets bleed
/// in when it is not much more than 10 LU down.
void discountSpeechBleed(std::span<const Track> tracks, const SongFeatures& song, std::span<Activity> activity);

/// Finds the microphones of a panel into which nobody talks: whenever one sounds, another is clearly louder with its
/// own talker. Levelled like the rest, such a microphone would open for its neighbour's voice.
std::vector<std::size_t> findSpareMicrophones(std::span<const Track> tracks, const SongFeatures& song,
                                              std::span<const Activity> activity);

} // namespace poise
