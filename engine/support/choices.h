#pragma once

#include "engine/support/errors.h"
#include "engine/support/text.h"

#include <algorithm>
#include <array>
#include <vector>

namespace poise {

/// The words by which flags, files and messages name the values of an enum, in its order.
template <class Choice, std::size_t Count>
struct Choices {
    std::string_view kind;
    std::array<std::string_view, Count> names;

    constexpr std::string_view nameOf(Choice choice) const noexcept { return names[static_cast<std::size_t>(choice)]; }

    /// Throws a `UsageError` that suggests the nearest.
    Choice parse(std::string_view name) const {
        const auto found = std::ranges::find(names, name);
        if (found == names.end())
            throw UsageError(unknownName(kind, name, std::vector<std::string>(names.begin(), names.end())));
        return static_cast<Choice>(found - names.begin());
    }
};

} // namespace poise
