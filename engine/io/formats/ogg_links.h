#pragma once

#include "engine/io/formats/decoder.h"

namespace poise {

/// An Ogg file is a chain of one or more links, each of which has headers and a clock of its own (RFC 3533).
struct OggLink {
    /// A page from which decoding can start.
    struct SeekPoint {
        std::size_t offset;
        std::int64_t granule; ///< The granule position, which counts samples, at the end of the page.
    };

    FileSection bytes;
    std::size_t streams = 0; ///< They run side by side, as a film's picture and sound do.
    std::int64_t lastGranule = 0;
    std::vector<SeekPoint> seekPoints{};
};

/// From the headers of the pages, without decoding.
std::vector<OggLink> oggLinksIn(const FileSection& file);

/// Null unless the link is one stream of Vorbis or Opus.
std::unique_ptr<Decoder> openOggLink(const OggLink& link);

} // namespace poise
