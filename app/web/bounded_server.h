#pragma once

#include "app/web/request_head.h"
#include "engine/io/file.h"

#include <functional>
#include <memory>

namespace poise::web {

struct Request : RequestHead {
    std::string body;
};

struct Response {
    int status = 200;
    std::string contentType{}, body{};
    std::shared_ptr<const File> file{}; ///< If there is one, it is the body.
};

struct HttpService {
    std::string host;
    int port = 0;       ///< 0 for any that is free.
    std::string fields; ///< For the head of every response, each ending in CR LF.
    std::function<void(int port)> onListening;
    std::function<Response(const Request&)> respond; ///< From several threads. It may wait, but not throw.
};

/// An HTTP server on which no peer can take much memory, or make another wait.
///
/// One thread moves the bytes of all connections, so one that stalls costs only its buffers. If there are too many,
/// the one that has been still for longest is closed. It serves until the process ends, or throws an `InputError`.
void serveHttp(const HttpService& service);

} // namespace poise::web
