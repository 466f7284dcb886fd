#pragma once

#include "engine/io/audio_reader.h"
#include "engine/roles/roles.h"

namespace poise {

/// What a mono or stereo track sounds like: `kick`, `snare`, `hihat`, `overhead`, `bass` or `lead_vocal`. Null where
/// that is not clear. It may leave the reader short of its end, and passes on what the reader throws. Any thread.
const Role* guessRole(AudioReader& reader);

} // namespace poise
