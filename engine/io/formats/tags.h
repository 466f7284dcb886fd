#pragma once

#include "engine/io/formats/file_section.h"

/// Taggers put ID3, APE and Lyrics3 tags round files of any format, whether or not the format allows it.
namespace poise {

/// The length of the ID3v2 tag that starts with these bytes, or zero.
std::size_t id3TagBytes(std::string_view head) noexcept;

bool startsAsTag(std::string_view head) noexcept;

FileSection withoutLeadingTags(const FileSection& file);
FileSection withoutTrailingTags(const FileSection& file);

/// Where the zeros or the ID3v2 tag begin with which a file ends, or else its size. They have no mark at their end, so
/// this has to search.
std::size_t startOfUnmarkedTrailer(const FileSection& file);

} // namespace poise
