#pragma once

#include "engine/io/audio_reader.h"
#include "engine/io/file.h"

namespace poise {

/// What the reader of one format provides. `openAudio` adds the checks and the planar layout that all formats share.
class Decoder {
public:
    virtual ~Decoder() = default;

    /// Writes interleaved frames, at most as many as asked for. Returns zero only at the end.
    virtual std::size_t decode(float* interleaved, std::size_t frames) = 0;

    AudioInfo info;
    bool integerSamples = false;       ///< If so, they need no check for NaN and infinity.
    std::vector<std::string> warnings; ///< Each is about the file, and does not name it.
};

/// The direct reader of little-endian PCM and float WAV and RF64. Null for every other format.
std::unique_ptr<Decoder> openPcmWav(const std::filesystem::path& path);

/// Through libmpg123, as libsndfile stops early in a variable-rate file with no header.
std::unique_ptr<Decoder> openMp3(const std::filesystem::path& path);

/// Null if libsndfile does not know the format, with its reason in `refusal`.
std::unique_ptr<Decoder> openWithSndfile(const std::filesystem::path& path, std::string& refusal);

/// Loads FFmpeg's libraries, which takes some 60 ms the first time. Null if they do not know the format either.
std::unique_ptr<Decoder> openWithFfmpeg(const std::filesystem::path& path);

} // namespace poise
