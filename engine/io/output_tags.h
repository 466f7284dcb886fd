#pragma once

#include <string>

namespace poise {

/// The words that a player shows for a file, in UTF-8. What is empty is not written.
struct OutputTags {
    std::string title{}, artist{};

    bool operator==(const OutputTags&) const = default;
};

} // namespace poise
