#pragma once

#include "engine/io/audio_reader.h"
#include "engine/io/file.h"
#include "engine/io/output_tags.h"
#include "engine/support/progress.h"

namespace poise {

/// Whether the name ends in .mp3 or .opus.
bool isLossyName(const std::filesystem::path& path);

/// The rate at which such a file will hold audio of this rate.
int lossyRateHz(const std::filesystem::path& path, int sampleRateHz);

/// Writes mono or stereo as MP3 (variable rate, about 190 kbit/s) or Opus (160 kbit/s), marked as Poise's mix.
[[nodiscard]] PendingFile lossyFile(const std::filesystem::path& path, std::unique_ptr<AudioReader> source,
                                    const OutputTags& tags, const ProgressListener& listener);

} // namespace poise
