#include "app/web/request_head.h"

#include "engine/support/text.h"

#include <fmt/format.h>

#include <charconv>
#include <map>
#include <optional>

namespace poise::web {
namespace {

/// By name in lower case. The values of a repeated field are joined with commas, as in RFC 9110, section 5.3.
using Fields = std::map<std::string, std::string>;

/// Removes the first line from `text`. Empty if the line has no proper end, or holds a stray CR, LF or NUL.
std::optional<std::string_view> takeLine(std::string_view& text) {
    const std::size_t end = text.find_first_of(std::string_view("\r\n\0", 3));
    if (end == std::string_view::npos || !text.substr(end).starts_with("\r\n")) return std::nullopt;
    const std::string_view line = text.substr(0, end);
    text.remove_prefix(end + 2);
    return line;
}

std::optional<Fields> fieldsIn(std::string_view text) {
    Fields fields;
    while (!text.empty()) {
        const auto line = takeLine(text);
        const std::size_t colon = line ? line->find(':') : std::string_view::npos;
        if (colon == std::string_view::npos) return std::nullopt;
        std::string& value = fields[asciiLower(line->substr(0, colon))];
        value += (value.empty() ? "" : ", ") + trimmed(line->substr(colon + 1));
    }
    return fields;
}

} // namespace

std::variant<RequestHead, Rejection> screenHead(std::string_view head) {
    const auto requestLine = takeLine(head);
    auto fields = fieldsIn(head);
    if (!requestLine || !fields) return Rejection::malformed;

    const bool posts = requestLine->starts_with("POST ");
    if (fields->contains("transfer-encoding") || (posts && !fields->contains("content-length")))
        return Rejection::lengthRequired;
    if (fields->contains("content-encoding")) return Rejection::bodyEncoded;

    const std::string& length = fields->try_emplace("content-length", "0").first->second;
    std::size_t bodyBytes = 0;
    const auto parsed = std::from_chars(length.data(), length.data() + length.size(), bodyBytes);
    if (parsed.ec == std::errc::result_out_of_range || bodyBytes > mostBodyBytes) return Rejection::bodyTooLarge;
    if (parsed.ec != std::errc{} || parsed.ptr != length.data() + length.size()) return Rejection::malformed;

    if (posts)
        return RequestHead{fmt::format("{}\r\nConnection: close\r\nContent-Type: {}\r\nContent-Length: {}\r\n\r\n",
                                       *requestLine, (*fields)["content-type"], bodyBytes),
                           bodyBytes};
    if (!requestLine->starts_with("GET ") && !requestLine->starts_with("HEAD ")) return Rejection::methodNotAllowed;
    return RequestHead{fmt::format("{}\r\nConnection: close\r\n\r\n", *requestLine)};
}

std::string responseTo(Rejection rejection) {
    return fmt::format("HTTP/1.1 {} Refused\r\nAllow: GET, HEAD, POST\r\nCache-Control: no-store\r\n"
                       "Connection: close\r\nContent-Length: 0\r\n\r\n",
                       static_cast<int>(rejection));
}

} // namespace poise::web
