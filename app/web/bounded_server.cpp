#include "app/web/bounded_server.h"

#include "app/web/request_head.h"
#include "engine/support/errors.h"

#include <sys/socket.h>

#include <array>
#include <thread>
#include <vector>

namespace poise::web {
namespace {

using namespace std::chrono_literals;

constexpr auto timeToAsk = 10s;
constexpr auto timeToReceive = 10min;
constexpr auto longestStall = 30s;
constexpr auto timeToClose = 1s;

/// A browser opens up to six connections. Each takes up to four file descriptors here, and cpp-httplib may refuse a
/// descriptor above 1023. Further connections wait their turn.
constexpr std::size_t mostConnections = 240;

/// The whole request, as the library is to see it.
std::variant<std::string, Rejection> readRequest(const Socket& peer) {
    const auto deadline = Clock::now() + timeToAsk;
    std::string received;
    const auto receiveMore = [&] {
        std::array<char, 4096> buffer{};
        const std::string_view bytes = peer.receive(buffer, deadline);
        received += bytes;
        return !bytes.empty();
    };

    constexpr std::string_view headEnd = "\r\n\r\n";
    std::size_t searched = 0;
    while (received.find(headEnd, searched) == std::string::npos) {
        searched = received.size() - std::min(received.size(), headEnd.size());
        if (received.size() >= mostHeadBytes || !receiveMore()) return Rejection::malformed;
    }
    const std::size_t bodyStart = received.find(headEnd, searched) + headEnd.size();
    const auto screened = screenHead(std::string_view(received).substr(0, bodyStart - 2));
    if (const auto* rejection = std::get_if<Rejection>(&screened)) return *rejection;

    const auto& head = std::get<RequestHead>(screened);
    while (received.size() < bodyStart + head.bodyBytes)
        if (!receiveMore()) return Rejection::malformed;
    return head.text + received.substr(bodyStart, head.bodyBytes);
}

/// Serves one request.
void answer(const Socket& peer, int routesPort) {
    const auto deadline = Clock::now() + timeToReceive;
    const auto reply = [&](std::string_view bytes) { return peer.send(bytes, deadline, longestStall); };

    const auto request = readRequest(peer);
    if (const auto* rejection = std::get_if<Rejection>(&request)) {
        reply(responseTo(*rejection));
        return;
    }
    const Socket routes = Socket::connectLocally(routesPort);
    if (!routes.send(std::get<std::string>(request), deadline, longestStall)) {
        reply(responseTo(Rejection::busy));
        return;
    }
    std::vector<char> buffer(64U << 10U);
    std::string_view bytes = routes.receive(buffer, deadline);
    while (!bytes.empty() && reply(bytes)) bytes = routes.receive(buffer, deadline);
}

[[noreturn]] void answerForEver(const std::shared_ptr<const Socket>& entrance, int routesPort) {
    while (true) {
        const Socket peer = entrance->accept();
        if (!peer.isOpen()) {
            std::this_thread::sleep_for(100ms); // Descriptors have run out, or the peer has given up.
            continue;
        }
        answer(peer, routesPort);
        peer.finish(Clock::now() + timeToClose);
    }
}

} // namespace

BoundedServer::BoundedServer() {
    routes_.new_task_queue = [] { return new httplib::ThreadPool(mostConnections); };
    routes_.set_tcp_nodelay(true);
    routes_.set_keep_alive_max_count(1);
    routes_.set_payload_max_length(mostBodyBytes);
    routes_.set_write_timeout(timeToReceive); // `answer` judges whether a peer is too slow.
    // This also replaces the library's own options, which would let another server share the port.
    routes_.set_socket_options([this](socket_t socket) { routesSocket_ = socket; });
}

int BoundedServer::bindTo(const std::string& host, int port) {
    entrance_ = std::make_shared<const Socket>(Socket::listenOn(host, port));
    routesPort_ = routes_.bind_to_any_port("127.0.0.1");
    if (routesPort_ < 0) throw InputError(systemCause("cannot listen on 127.0.0.1"));
    ::listen(routesSocket_, SOMAXCONN); // The library's queue holds five, and a class arrives at once.
    return entrance_->port();
}

void BoundedServer::serve() {
    // The threads share nothing with this object but the socket, which they keep open, so they may outlive it.
    for (std::size_t i = 0; i < mostConnections; ++i) std::thread(answerForEver, entrance_, routesPort_).detach();
    if (!routes_.listen_after_bind()) throw InputError(systemCause("cannot accept connections"));
}

} // namespace poise::web
