#pragma once

#include "engine/io/formats/decoder.h"

namespace poise {

inline constexpr std::string_view silencedSamplesText = "samples that are NaN or infinite were read as silence";

// These throw an `InputError` for audio that is past Poise's limits, or lacks the part.
void requireChannelCount(const std::filesystem::path& path, std::size_t channels);
void requireReadable(const std::filesystem::path& path, const AudioInfo& info, const FilePart& part);
void requireBearableLength(const std::filesystem::path& path, const AudioInfo& info, std::size_t frames);

/// Adds to a decoder what all formats share: planar channels, finite samples, the file's name in warnings, and a check
/// that the file keeps the fingerprint that it had before it was opened.
std::unique_ptr<AudioReader> fileReader(FileSection file, std::uint64_t fingerprint, std::unique_ptr<Decoder> decoder,
                                        const FilePart& part);

} // namespace poise
