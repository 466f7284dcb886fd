#pragma once

#include <string>
#include <string_view>
#include <variant>

namespace poise::web {

constexpr std::size_t mostHeadBytes = 32U << 10U;
constexpr std::size_t mostBodyBytes = 16U << 10U;

/// The HTTP statuses with which a request is turned away before it reaches a route.
enum class Rejection {
    malformed = 400,
    methodNotAllowed = 405,
    lengthRequired = 411,
    bodyTooLarge = 413,
    bodyEncoded = 415,
};

enum class HttpMethod { get, head, post };

/// The head of a request that may be served. Other fields are dropped, so no request can ask for ranges, for
/// compression or for the connection to stay open.
struct RequestHead {
    HttpMethod method = HttpMethod::get;
    std::string path; ///< As it was sent, less any query.
    std::string contentType;
    std::size_t bodyBytes = 0;
};

/// `head` is the request line and the fields, each ending in CR LF.
std::variant<RequestHead, Rejection> screenHead(std::string_view head);

} // namespace poise::web
