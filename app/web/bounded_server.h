#pragma once

#include "app/web/socket.h"

#include <httplib.h>

#include <memory>

namespace poise::web {

/// An HTTP server on which no request can take much memory or hold a thread for long.
///
/// cpp-httplib has no setting that limits headers, compressed bodies, ranges, or the time that a slow peer takes. So it
/// listens only on a spare port of 127.0.0.1. This class accepts the connections, reads each request within the limits,
/// hands it to the library whole, and passes the response back.
class BoundedServer {
public:
    BoundedServer();

    /// For adding handlers and headers.
    httplib::Server& routes() noexcept { return routes_; }

    /// Port 0 is any that is free. Returns the port, or throws an `InputError`.
    int bindTo(const std::string& host, int port);

    /// Call it after `bindTo`. It serves until the process ends, or throws an `InputError`.
    void serve();

private:
    httplib::Server routes_;
    socket_t routesSocket_{};
    int routesPort_ = 0;
    std::shared_ptr<const Socket> entrance_;
};

} // namespace poise::web
