#pragma once

#include "engine/io/audio_reader.h"
#include "engine/session/track_audio.h"

/// Readers that play audio as a DAW has edited it. Each returns the source itself if there is nothing to do.
namespace poise {

/// `startSeconds` is the envelope's time at the start of the source.
std::unique_ptr<AudioReader> withEnvelope(std::unique_ptr<AudioReader> source, const Envelope& envelope,
                                          double startSeconds);

std::unique_ptr<AudioReader> withEdit(std::unique_ptr<AudioReader> source, const ClipEdit& edit);

/// What `withEdit` makes of such audio, without opening it.
AudioInfo infoAfterEdit(const AudioInfo& info, const ClipEdit& edit);

} // namespace poise
