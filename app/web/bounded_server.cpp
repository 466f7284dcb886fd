#include "app/web/bounded_server.h"

#include "engine/io/open_files.h"
#include "engine/support/errors.h"

// Boost 1.74 would otherwise use std::result_of, which libc++ has dropped.
#define BOOST_ASIO_HAS_STD_INVOKE_RESULT 1
#include <boost/asio/io_context.hpp>
#include <boost/asio/ip/tcp.hpp>
#include <boost/asio/ip/v6_only.hpp>
#include <boost/asio/post.hpp>
#include <boost/asio/steady_timer.hpp>
#include <boost/asio/thread_pool.hpp>
#include <fmt/format.h>

#include <list>

namespace poise::web {
namespace {

namespace asio = boost::asio;
using namespace std::chrono_literals;
using Clock = std::chrono::steady_clock;
using Tcp = asio::ip::tcp;
using NetworkError = boost::system::error_code;

constexpr auto timeToAsk = 10s;
constexpr auto timeToReceive = 10min;
constexpr auto longestStall = 30s;
constexpr auto timeToClose = 1s;

constexpr std::size_t mostConnections = 2000;
constexpr std::size_t respondingThreads = 8; ///< They wait for the disk.
constexpr std::size_t pieceBytes = 64U << 10U;
constexpr int sendBufferBytes = 256 << 10; ///< The system would let each stalled download hold megabytes.

class Connection;

/// What the connections share.
struct ServerState {
    const HttpService& service;
    asio::io_context network{1};
    asio::thread_pool responders{respondingThreads};
    std::list<Connection*> open{}; ///< The one that has been still for longest is first.
};

/// One request and its response. Only the network's thread uses it, and it lives while it waits for something.
class Connection : public std::enable_shared_from_this<Connection> {
public:
    Connection(ServerState& server, Tcp::socket socket)
        : server_(server), socket_(std::move(socket)), timer_(server.network),
          place_(server.open.insert(server.open.end(), this)) {}
    Connection(const Connection&) = delete;
    Connection& operator=(const Connection&) = delete;
    ~Connection() { close(); }

    void start() {
        NetworkError ignored;
        socket_.set_option(Tcp::no_delay(true), ignored);
        socket_.set_option(Tcp::socket::send_buffer_size(sendBufferBytes), ignored);
        interruptAt(Clock::now() + timeToAsk);
        receive();
    }

    void close() noexcept {
        if (!socket_.is_open()) return;
        server_.open.erase(place_);
        NetworkError ignored;
        socket_.close(ignored);
    }

private:
    /// Makes the transfer that is then under way fail.
    void interruptAt(Clock::time_point deadline) {
        timer_.expires_at(deadline);
        timer_.async_wait([weak = weak_from_this()](const NetworkError& replaced) {
            const auto self = weak.lock();
            if (NetworkError ignored; self && !replaced && self->isLate()) self->socket_.cancel(ignored);
        });
    }

    bool isLate() const { return timer_.expiry() <= Clock::now(); }

    void receive() {
        socket_.async_read_some(asio::buffer(incoming_),
                                [self = shared_from_this()](const NetworkError& error, std::size_t count) {
                                    if (error || self->isLate()) return self->reject(Rejection::malformed);
                                    self->received_.append(self->incoming_.data(), count);
                                    self->examine();
                                });
    }

    void examine() {
        constexpr std::string_view headEnd = "\r\n\r\n";
        if (!head_) {
            const std::size_t end = received_.find(headEnd, searched_);
            searched_ = received_.size() - std::min(received_.size(), headEnd.size());
            if (end == std::string::npos)
                return received_.size() < mostHeadBytes ? receive() : reject(Rejection::malformed);
            const auto screened = screenHead(std::string_view(received_).substr(0, end + 2));
            if (const auto* rejection = std::get_if<Rejection>(&screened)) return reject(*rejection);
            head_ = std::get<RequestHead>(screened);
            received_.erase(0, end + headEnd.size());
        }
        if (received_.size() < head_->bodyBytes) return receive();
        asio::post(server_.responders, [self = shared_from_this(),
                                        request = Request{*head_, received_.substr(0, head_->bodyBytes)}]() mutable {
            ServerState& server = self->server_;
            asio::post(server.network,
                       [self = std::move(self), response = server.service.respond(request)] { self->reply(response); });
        });
    }

    void reject(Rejection rejection) { reply({static_cast<int>(rejection), "text/plain"}); }

    void reply(const Response& response) {
        const std::size_t length = response.file ? response.file->size() : response.body.size();
        outgoing_ = fmt::format("HTTP/1.1 {} {}\r\nAllow: GET, HEAD, POST\r\nConnection: close\r\n"
                                "Content-Type: {}\r\nContent-Length: {}\r\n{}\r\n",
                                response.status, response.status == 200 ? "OK" : "Refused", response.contentType,
                                length, server_.service.fields);
        if (!head_ || head_->method != HttpMethod::head) {
            outgoing_ += response.body;
            file_ = response.file;
        }
        sendDeadline_ = Clock::now() + timeToReceive;
        send();
    }

    void send() {
        if (!socket_.is_open()) return;
        if (outgoing_.empty()) readPiece();
        if (outgoing_.empty()) return finish();
        server_.open.splice(server_.open.end(), server_.open, place_);
        interruptAt(std::min(sendDeadline_, Clock::now() + longestStall));
        socket_.async_write_some(asio::buffer(outgoing_),
                                 [self = shared_from_this()](const NetworkError& error, std::size_t count) {
                                     self->outgoing_.erase(0, count);
                                     if (!error && !self->isLate()) self->send();
                                 });
    }

    void readPiece() {
        try {
            if (file_) outgoing_ = file_->textAt(fileOffset_, pieceBytes);
            fileOffset_ += outgoing_.size();
        } catch (const InputError&) {
            file_.reset(); // It is too late for a status. The peer will see that the body is short.
        }
    }

    /// To close with bytes unread would reset the connection, and the peer could lose what was sent last.
    void finish() {
        NetworkError ignored;
        socket_.shutdown(Tcp::socket::shutdown_send, ignored);
        interruptAt(Clock::now() + timeToClose);
        discardTheRest();
    }

    void discardTheRest() {
        socket_.async_read_some(asio::buffer(incoming_),
                                [self = shared_from_this()](const NetworkError& error, std::size_t) {
                                    if (!error && !self->isLate()) self->discardTheRest();
                                });
    }

    ServerState& server_;
    Tcp::socket socket_;
    asio::steady_timer timer_;
    std::list<Connection*>::iterator place_;

    std::array<char, 4096> incoming_{};
    std::string received_;
    std::size_t searched_ = 0;
    std::optional<RequestHead> head_;

    std::string outgoing_;
    std::shared_ptr<const File> file_;
    std::size_t fileOffset_ = 0;
    Clock::time_point sendDeadline_;
};

Tcp::acceptor listenOn(asio::io_context& network, const std::string& host, int port) {
    NetworkError error;
    int cause = EADDRNOTAVAIL;
    for (const auto& found :
         Tcp::resolver(network).resolve(host, std::to_string(port), Tcp::resolver::flags{}, error)) {
        Tcp::acceptor acceptor(network);
        if (acceptor.open(found.endpoint().protocol(), error)) continue;
        acceptor.set_option(Tcp::acceptor::reuse_address(true), error); // A restarted server gets its port at once.
        acceptor.set_option(asio::ip::v6_only(false), error);           // So that "::" serves IPv4 too.
        if (!acceptor.bind(found.endpoint(), error) && !acceptor.listen(Tcp::acceptor::max_listen_connections, error))
            return acceptor;
        cause = error.value();
    }
    throw InputError(systemCause(fmt::format("cannot listen on {}, port {}", host, port), cause) +
                     "; see --host and --port");
}

/// Listeners' addresses are not kept.
void acceptForEver(ServerState& server, Tcp::acceptor& acceptor, std::size_t room) {
    acceptor.async_accept([&server, &acceptor, room](const NetworkError& error, Tcp::socket socket) {
        const bool isFull = server.open.size() >= room || error == asio::error::no_descriptors;
        if (isFull && !server.open.empty()) server.open.front()->close();
        if (!error) std::make_shared<Connection>(server, std::move(socket))->start();
        acceptForEver(server, acceptor, room);
    });
}

} // namespace

void serveHttp(const HttpService& service) {
    ServerState server{service};
    Tcp::acceptor acceptor = listenOn(server.network, service.host, service.port);
    // A download holds a socket and a file, and the rest are left for writing answers.
    acceptForEver(server, acceptor, std::clamp<std::size_t>(spareOpenFiles() * 2 / 5, 1, mostConnections));
    service.onListening(acceptor.local_endpoint().port());
    server.network.run();
}

} // namespace poise::web
