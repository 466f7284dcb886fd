#pragma once

#include "engine/render/master.h"
#include "engine/session/track_audio.h"

/// What finishing did, in the words that the table, the window and the report all show.
namespace poise {

/// Such as "inverted, -4.40 ms". Empty for a track that is as it was recorded.
std::string alignmentText(const Alignment& alignment);

/// In whole sentences.
std::string limiterText(const Limiting& limiting);

} // namespace poise
