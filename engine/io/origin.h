#pragma once

#include <string_view>

namespace poise {

/// Poise marks what it writes, in the file's comment, so that it never takes its own mix for a track.
enum class Origin { elsewhere, poiseMix, poiseStem };

constexpr const char* commentFor(Origin origin) noexcept {
    switch (origin) {
    case Origin::poiseMix: return "Poise mix";
    case Origin::poiseStem: return "Poise stem";
    default: return "";
    }
}

constexpr Origin originOfComment(std::string_view comment) noexcept {
    for (const Origin origin : {Origin::poiseMix, Origin::poiseStem})
        if (comment == commentFor(origin)) return origin;
    return Origin::elsewhere;
}

} // namespace poise
