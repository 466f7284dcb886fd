#pragma once

#include "engine/io/origin.h"
#include "engine/io/output_tags.h"

namespace poise {

/// The bytes of an ID3v2.4 tag, in UTF-8. libsndfile's own tags in MP3 are Latin-1, and are cut short.
std::string id3TagOf(const OutputTags& tags, Origin origin);

} // namespace poise
