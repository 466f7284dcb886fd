#pragma once

#include <cstddef>
#include <vector>

namespace poise {

/// Which of the sounds in a file is meant. Both count from 1.
struct FilePart {
    std::size_t stream = 0;              ///< Among its audio streams. Zero for the main one.
    std::vector<std::size_t> channels{}; ///< Empty for all.

    bool operator==(const FilePart&) const = default;
};

} // namespace poise
