#pragma once

#include "engine/io/audio_reader.h"
#include "engine/io/formats/ffmpeg_library.h"
#include "engine/io/formats/mp4_boxes.h"

/// What FFmpeg has decoded, in Poise's terms.
namespace poise {

/// Writes `count` interleaved frames, from the frame `first` on.
void copyAsFloats(const AVFrame& frame, std::size_t first, std::size_t count, float* out);

Coding codingOf(AVCodecID codec, int sampleFormat);

/// Empty if none is stated. `track` is empty unless the file is MP4.
std::optional<ChannelLayout> layoutOf(const AVStream& stream, const AVFrame& frame, const Mp4AudioTrack& track);

} // namespace poise
