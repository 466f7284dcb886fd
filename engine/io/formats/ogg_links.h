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
    bool isClosed = false; ///< Its last page is marked as the last.
    std::vector<SeekPoint> seekPoints{};
};

/// From the headers of the pages, without decoding.
std::vector<OggLink> oggLinksIn(const FileSection& file);

/// One stream of Vorbis or Opus is decoded directly, and anything else through FFmpeg. Null if neither can.
std::unique_ptr<Decoder> openOggLink(const OggLink& link, std::size_t stream);

} // namespace poise
