#pragma once

#include "engine/io/formats/file_section.h"

/// Taggers put ID3, APE and Lyrics3 tags round files of any format, whether or not the format allows it.
namespace poise {

/// The length of the ID3v2 tag that starts with these bytes, or zero.
std::size_t id3TagBytes(std::string_view head) noexcept;

bool startsAsTag(std::string_view head) noexcept;

FileSection withoutLeadingTags(const FileSection& file);
FileSection withoutTrailingTags(const FileSection& file);

} // namespace poise
