#include "app/web/request_head.h"

#include "engine/support/text.h"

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

    const auto words = splitAt(" ", *requestLine);
    if (words.size() != 3 || !words[2].starts_with("HTTP/1.")) return Rejection::malformed;
    const std::string path = words[1].substr(0, words[1].find('?'));
    if (posts) return RequestHead{HttpMethod::post, path, (*fields)["content-type"], bodyBytes};
    if (words[0] != "GET" && words[0] != "HEAD") return Rejection::methodNotAllowed;
    return RequestHead{words[0] == "GET" ? HttpMethod::get : HttpMethod::head, path, {}, 0};
}

} // namespace poise::web
