#include "engine/tracks/high_pass_reader.h"

namespace poise {

std::unique_ptr<AudioReader> highPassed(std::unique_ptr<AudioReader> source, double) {
    return source;
}

} // namespace poise
