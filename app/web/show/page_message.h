#pragma once

#include "app/control/parameter_table.h"

namespace poise::web {

inline constexpr std::size_t mostPageMessageBytes = 2048;

/// What a page sends. With no member it only shows that the page is still there.
struct PageMessage {
    std::optional<std::string> key{};
    std::optional<std::string> address{}; ///< To be set to `value`.
    ParameterValue value{};
    std::string fault{}; ///< Why the message must be refused, or empty.
};

/// Takes any bytes.
PageMessage parsePageMessage(std::string_view bytes);

/// A JSON string. Bytes that are not UTF-8 are replaced, as a browser would close the connection for them.
std::string jsonOfText(const std::string& text);

/// NaN and infinity, which JSON lacks, are null.
std::string jsonOfValue(const ParameterValue& value);

std::string refusalMessage(const std::string& address, const std::string& cause);

} // namespace poise::web
