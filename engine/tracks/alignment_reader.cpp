#include "engine/tracks/alignment_reader.h"

namespace poise {

std::unique_ptr<AudioReader> aligned(std::unique_ptr<AudioReader> source, const Alignment&) {
    return source;
}

} // namespace poise
