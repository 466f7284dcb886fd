#include "app/web/show/page_routes.h"

#include "app/web/show/own_address.h"
#include "engine/support/assets.h"
#include "engine/support/text.h"

#include <fmt/format.h>

#include <array>

namespace poise::web {
namespace {

/// Empty for a kind of file that is not served.
std::string_view mediaTypeOf(std::string_view name) {
    constexpr std::array<std::pair<std::string_view, std::string_view>, 6> types{
        {{".html", "text/html"},
         {".js", "text/javascript"},
         {".css", "text/css"},
         {".svg", "image/svg+xml"},
         {".json", "application/json"},
         {".webmanifest", "application/manifest+json"}}};
    for (const auto& [ending, type] : types)
        if (name.ends_with(ending)) return type;
    return {};
}

std::string responseHead(std::string_view status, std::string_view type, std::size_t bodyBytes,
                         const std::string& connectSources) {
    return fmt::format(
        "HTTP/1.1 {}\r\n"
        "Allow: GET, HEAD\r\n"
        "Cache-Control: no-store\r\n"
        "Connection: close\r\n"
        "Content-Length: {}\r\n"
        "Content-Security-Policy: default-src 'none'; script-src 'self'; style-src 'self'; "
        "img-src 'self' data:; manifest-src 'self'; connect-src {}; base-uri 'none'; form-action 'none'; "
        "frame-ancestors 'none'\r\n"
        "Content-Type: {}; charset=utf-8\r\n"
        "Cross-Origin-Resource-Policy: same-origin\r\n"
        "Referrer-Policy: no-referrer\r\n"
        "X-Content-Type-Options: nosniff\r\n\r\n",
        status, bodyBytes, connectSources, type);
}

std::string refusingResponse(std::string_view status, std::string_view cause = {}) {
    return responseHead(status, "text/plain", cause.size(), "'none'").append(cause);
}

/// It goes into the policy, so it must not be able to add to that.
bool isPlainHost(std::string_view host) {
    return !host.empty() && host.find_first_not_of("abcdefghijklmnopqrstuvwxyz0123456789.-_:[]") == std::string::npos;
}

std::string withoutPort(const std::string& host) {
    return host.ends_with(']') ? host : host.substr(0, host.rfind(':'));
}

/// A proxy that adds TLS is another server, so it is trusted only where keys are asked for.
bool isOwnOrigin(const std::string& origin, const std::string& host, Exposure exposure) {
    return origin == "http://" + host || (exposure == Exposure::network && origin == "https://" + host);
}

std::string fileResponse(const PageRequest& request, const std::string& path, const std::string& host) {
    const std::string name = path == "/" ? "live/index.html" : "live" + path;
    const std::string_view type = mediaTypeOf(name);
    for (const Asset& file : allAssets()) {
        if (file.path != name || type.empty()) continue;
        // Safari before 15.4 does not count a WebSocket as 'self'. A policy cannot name an IPv6 address.
        const std::string sources = host.starts_with('[') ? "'self'" : "'self' ws://" + host;
        return responseHead("200 OK", type, file.bytes.size(), sources)
            .append(request.method == "GET" ? file.bytes : "");
    }
    return refusingResponse("404 Not Found");
}

} // namespace

std::optional<std::string> responseTo(const PageRequest& request, Exposure exposure) {
    const std::string host = asciiLower(request.host);
    if (!isPlainHost(host) || !request.target.starts_with('/')) return responseToMalformedRequest();
    // Another site can make its own name lead here (DNS rebinding), and its pages then have the right origin.
    if (exposure == Exposure::loopback && !isLoopbackHost(withoutPort(host)))
        return refusingResponse("403 Forbidden", "Open this page as localhost, or by the link that Poise shows.\n");
    if (request.origin && !isOwnOrigin(asciiLower(*request.origin), host, exposure))
        return refusingResponse("403 Forbidden");
    if (request.method != "GET" && request.method != "HEAD") return refusingResponse("405 Method Not Allowed");

    const std::string path = request.target.substr(0, request.target.find('?'));
    if (path == "/socket" && request.asksForSocket) return std::nullopt;
    return fileResponse(request, path, host);
}

std::string responseToMalformedRequest() {
    return refusingResponse("400 Bad Request");
}

} // namespace poise::web
