#pragma once

#include "engine/support/choices.h"
#include "models/steady_sound.h"

#include <string_view>

namespace poise {

/// The words on a line of a spectrum file that say what it describes, and which ear hears that.
struct SpectrumLabels {
    enum class Kind { tone, band, white, pink };
    static constexpr Choices<Kind, 4> kinds{"kind of sound", {"tone", "band", "white", "pink"}};
    static constexpr Choices<Ear, 3> ears{"ear", {"both", "left", "right"}};

    std::optional<Kind> kind;
    std::optional<Ear> ear;
    bool conflict = false; ///< The words name two kinds, or two ears.

    /// Notes the words at either end of the text, and returns the rest. Words that are part of a longer name, as in
    /// "left speaker", are not taken.
    std::string takeFrom(const std::string& text);

    bool isNoise() const noexcept { return kind == Kind::white || kind == Kind::pink; }
};

bool startsAsNumber(std::string_view cell);

} // namespace poise
