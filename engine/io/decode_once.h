#pragma once

#include "engine/io/audio_shelf.h"
#include "engine/io/formats/decoder.h"

namespace poise {

/// Keeps what is decoded on the shelf, as far as there is room, and takes it from there if an earlier reading was kept.
/// `key` tells this audio from all other.
std::unique_ptr<Decoder> decodedOnce(std::unique_ptr<Decoder> decoder, std::shared_ptr<AudioShelf> shelf,
                                     std::uint64_t key);

} // namespace poise
