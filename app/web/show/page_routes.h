#pragma once

#include <optional>
#include <string>

namespace poise::web {

/// Where the server listens. On loopback the page of the whole show needs no key.
enum class Exposure { loopback, network };

/// What matters of the head of an HTTP request.
struct PageRequest {
    std::string method;
    std::string target;
    std::string host;
    std::optional<std::string> origin; ///< A browser always gives it for a WebSocket. Other programs need not.
    bool asksForSocket = false;
};

/// The whole HTTP response. Empty if the request may become a WebSocket.
std::optional<std::string> responseTo(const PageRequest& request, Exposure exposure);

std::string responseToMalformedRequest();

} // namespace poise::web
