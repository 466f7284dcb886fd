#include "app/web/show/page_server.h"

#include "app/web/request_head.h"
#include "app/web/show/own_address.h"
#include "engine/support/errors.h"
#include "engine/support/stoppable_thread.h"

// Boost 1.74 would otherwise use std::result_of, which libc++ has dropped.
#define BOOST_ASIO_HAS_STD_INVOKE_RESULT 1
#include <boost/asio/ip/tcp.hpp>
#include <boost/asio/ip/v6_only.hpp>
#include <boost/asio/write.hpp>
#include <boost/beast/core/flat_buffer.hpp>
#include <boost/beast/websocket/stream.hpp>
#include <fcntl.h>
#include <fmt/format.h>

#include <list>

namespace poise::web {
namespace {

namespace asio = boost::asio;
namespace beast = boost::beast;
using namespace std::chrono_literals;
using Tcp = asio::ip::tcp;
using NetworkError = boost::system::error_code;

// Asio's default executor, and Beast's compression, take long to compile.
using PageSocket = asio::basic_stream_socket<Tcp, asio::io_context::executor_type>;
using PageAcceptor = asio::basic_socket_acceptor<Tcp, asio::io_context::executor_type>;
using WebSocket = beast::websocket::stream<PageSocket, false>;

constexpr auto timeAsStranger = 10s; ///< To fetch a file, or to show a key.
constexpr auto timeBetweenSweeps = 100ms;
constexpr auto timeBetweenAddressChecks = 5s;
constexpr int pageSendBufferBytes = 32 << 10; ///< More would only let a slow phone's meters fall further behind.
constexpr std::size_t mostPingsInARow = 100;

/// Or a program that Poise starts would hold the port after Poise has been killed.
void keepFromChildren(int descriptor) noexcept {
    ::fcntl(descriptor, F_SETFD, FD_CLOEXEC);
}

} // namespace

/// A request for a file, or a page's WebSocket. It lives while it is listed or waits for something.
class PageConnection : public std::enable_shared_from_this<PageConnection> {
public:
    PageConnection(PageSocket socket, PageAdmission& admission) : stream_(std::move(socket)), admission_(admission) {}

    void start() {
        NetworkError ignored;
        peer_ = socket().remote_endpoint(ignored).address();
        keepFromChildren(socket().native_handle());
        socket().set_option(Tcp::no_delay(true), ignored);
        socket().set_option(PageSocket::send_buffer_size(pageSendBufferBytes), ignored);
        parser_.header_limit(mostHeadBytes);
        beast::http::async_read(socket(), incoming_, parser_, then(&PageConnection::route));
    }

    bool isOpen() const noexcept { return stream_.next_layer().is_open(); }
    bool isStranger() const noexcept { return isOpen() && !mailbox_; }
    const asio::ip::address& peer() const noexcept { return peer_; }

    bool isOverdue(PageClock::time_point now) const noexcept {
        return now > hearBy_ || (!outgoing_.empty() && now > sendBy_);
    }

    void close() noexcept {
        NetworkError ignored;
        socket().close(ignored);
        if (mailbox_) mailbox_->markClosed();
    }

    /// Does what the control thread has made possible.
    void resume() {
        if (!mailbox_ || !isOpen()) return;
        if (std::exchange(waitsForRoom_, false)) readMessage();
        if (!outgoing_.empty()) return;
        outgoing_ = mailbox_->takeOutgoing();
        sendBy_ = PageClock::now() + longestSilence;
        if (!outgoing_.empty()) writeMessage();
    }

private:
    using Step = void (PageConnection::*)(const NetworkError&);

    /// The one type of handler, so that Beast's operations are compiled once.
    struct Continuation {
        std::shared_ptr<PageConnection> connection;
        Step step;
        void operator()(const NetworkError& error, std::size_t = 0) const { (*connection.*step)(error); }
    };

    Continuation then(Step step) { return {shared_from_this(), step}; }
    PageSocket& socket() noexcept { return stream_.next_layer(); }

    void route(const NetworkError& error) {
        if (error) return respond(responseToMalformedRequest());
        const auto& head = parser_.get();
        PageRequest request{std::string(head.method_string()), std::string(head.target()),
                            std::string(head[beast::http::field::host]), std::nullopt,
                            beast::websocket::is_upgrade(head)};
        if (head.count(beast::http::field::origin) > 0) request.origin = std::string(head[beast::http::field::origin]);
        if (auto response = responseTo(request, admission_.exposure())) return respond(std::move(*response));

        stream_.read_message_max(mostPageMessageBytes);
        stream_.auto_fragment(false);
        // Beast answers these itself, so they would escape the mailbox's limit.
        stream_.control_callback([this](beast::websocket::frame_type, beast::string_view) {
            if (++pingsInARow_ > mostPingsInARow) hearBy_ = {};
        });
        stream_.async_accept(head, then(&PageConnection::onAccepted));
    }

    void respond(std::string response) {
        response_ = std::move(response);
        asio::async_write(socket(), asio::buffer(response_), then(&PageConnection::onResponded));
    }

    /// To close with bytes unread would reset the connection, and the peer could lose the response.
    void onResponded(const NetworkError& error) {
        NetworkError ignored;
        socket().shutdown(PageSocket::shutdown_send, ignored);
        incoming_.clear();
        discardTheRest(error);
    }

    void discardTheRest(const NetworkError& error) {
        if (error) return close();
        socket().async_read_some(incoming_.prepare(mostPageMessageBytes), then(&PageConnection::discardTheRest));
    }

    void onAccepted(const NetworkError& error) { error ? close() : readMessage(); }

    void readMessage() {
        incoming_.clear();
        waitsForRoom_ = mailbox_ && !mailbox_->hasRoom();
        if (!waitsForRoom_) stream_.async_read(incoming_, then(&PageConnection::onMessage));
    }

    void onMessage(const NetworkError& error) {
        // After the computer has slept, what was sent long ago can be read before the next sweep.
        if (error || !isOpen() || isOverdue(PageClock::now())) return close();
        PageMessage message = parsePageMessage({static_cast<const char*>(incoming_.data().data()), incoming_.size()});
        if (mailbox_) {
            mailbox_->receive(std::move(message));
        } else {
            const auto outcome = admission_.admit(message);
            if (const auto* denial = std::get_if<Denial>(&outcome))
                return stream_.async_close(static_cast<std::uint16_t>(*denial), then(&PageConnection::onDenied));
            mailbox_ = std::get<std::shared_ptr<PageMailbox>>(outcome);
        }
        hearBy_ = PageClock::now() + longestSilence;
        pingsInARow_ = 0;
        readMessage();
    }

    void onDenied(const NetworkError&) { close(); }

    void writeMessage() { stream_.async_write(asio::buffer(*outgoing_.front()), then(&PageConnection::onWritten)); }

    void onWritten(const NetworkError& error) {
        if (error) return close();
        outgoing_.erase(outgoing_.begin());
        outgoing_.empty() ? mailbox_->markSent() : writeMessage();
    }

    WebSocket stream_;
    PageAdmission& admission_;
    asio::ip::address peer_;
    PageClock::time_point hearBy_ = PageClock::now() + timeAsStranger;
    PageClock::time_point sendBy_;

    beast::flat_buffer incoming_{mostHeadBytes};
    beast::http::request_parser<beast::http::empty_body> parser_;
    std::string response_;

    std::shared_ptr<PageMailbox> mailbox_; ///< Null until the page is admitted.
    std::vector<SharedText> outgoing_;
    bool waitsForRoom_ = false;
    std::size_t pingsInARow_ = 0;
};

class PageServer::Network {
public:
    Network(const std::string& host, int port, PageAdmission& admission) : admission_(admission), host_(host) {
        listen(host, port);
        followAddress();
        thread_.start([this](const StoppableThread::StopFlag& stopping) { run(stopping); },
                      [this] { context_.stop(); });
    }

    int port() const noexcept { return local_.port(); }

    std::optional<std::string> reachableHost() const {
        const std::scoped_lock lock(mutex_);
        return host_;
    }

    void flush() {
        if (flushIsDue_.exchange(true)) return;
        asio::post(context_, [this] { resumeAll(); });
    }

    std::optional<std::string> takeFailure() {
        const std::scoped_lock lock(mutex_);
        return std::exchange(failure_, std::nullopt);
    }

private:
    void listen(const std::string& host, int port) {
        try {
            const Tcp::endpoint wanted(
                asio::ip::make_address(host.starts_with('[') ? host.substr(1, host.size() - 2) : host),
                static_cast<std::uint16_t>(port));
            acceptor_.open(wanted.protocol());
            keepFromChildren(acceptor_.native_handle());
            NetworkError ignored;
            acceptor_.set_option(PageAcceptor::reuse_address(true), ignored); // A restart gets the port at once.
            acceptor_.set_option(asio::ip::v6_only(false), ignored);          // So that [::] serves IPv4 too.
            acceptor_.bind(wanted);
            acceptor_.listen();
            local_ = acceptor_.local_endpoint();
        } catch (const boost::system::system_error& error) {
            throw InputError(
                systemCause(fmt::format("cannot serve the page on {}:{}", host, port), error.code().value()));
        }
    }

    void run(const StoppableThread::StopFlag& stopping) {
        const auto keepsRunning = asio::make_work_guard(context_);
        while (!stopping) {
            try {
                sweep();
                context_.run_for(timeBetweenSweeps);
            } catch (const std::exception& error) {
                // The connection that threw waits for nothing now, so its deadline will close it.
                noteFailure(error);
                std::this_thread::sleep_for(10ms);
            }
        }
    }

    void noteFailure(const std::exception& error) noexcept {
        const std::scoped_lock lock(mutex_);
        try {
            if (!failure_) failure_ = messageOf(error);
        } catch (const std::bad_alloc&) {
            failure_.emplace();
        }
    }

    void sweep() {
        const auto now = PageClock::now();
        for (const auto& connection : connections_)
            if (connection->isOverdue(now)) connection->close();
        forgetClosed();
        resumeAll();
        if (!isAccepting_) accept();
        if (now >= nextAddressCheck_) followAddress();
    }

    void forgetClosed() {
        connections_.remove_if([](const auto& connection) { return !connection->isOpen(); });
    }

    void resumeAll() {
        flushIsDue_ = false;
        for (const auto& connection : connections_) connection->resume();
    }

    /// After an error, such as too many open files, the next sweep tries again.
    void accept() {
        acceptor_.async_accept([this](const NetworkError& error, PageSocket socket) {
            isAccepting_ = false;
            if (error) return;
            makeRoomForStranger();
            connections_.push_back(std::make_shared<PageConnection>(std::move(socket), admission_));
            connections_.back()->start();
            accept();
        });
        isAccepting_ = true;
    }

    void makeRoomForStranger() {
        forgetClosed();
        std::vector<PageConnection*> strangers;
        std::map<asio::ip::address, std::size_t> countByPeer;
        for (const auto& connection : connections_) {
            if (!connection->isStranger()) continue;
            strangers.push_back(connection.get());
            ++countByPeer[connection->peer()];
        }
        if (strangers.size() < mostStrangers) return;
        const auto countOfItsPeer = [&countByPeer](const PageConnection* one) { return countByPeer[one->peer()]; };
        std::ranges::max(strangers, {}, countOfItsPeer)->close();
    }

    /// A computer that starts Poise as it boots may get its address later.
    void followAddress() {
        nextAddressCheck_ = PageClock::now() + timeBetweenAddressChecks;
        if (!local_.address().is_unspecified()) return;
        auto host =
            hostForPhones(ownAddresses(), local_.address().is_v6() ? IpVersions::fourAndSix : IpVersions::onlyFour);
        const std::scoped_lock lock(mutex_);
        host_ = std::move(host);
    }

    PageAdmission& admission_;
    asio::io_context context_{1};
    PageAcceptor acceptor_{context_};
    Tcp::endpoint local_;
    std::list<std::shared_ptr<PageConnection>> connections_; ///< The oldest is first.
    bool isAccepting_ = false;
    PageClock::time_point nextAddressCheck_;
    std::atomic<bool> flushIsDue_ = false;

    mutable std::mutex mutex_;
    std::optional<std::string> host_;
    std::optional<std::string> failure_;

    StoppableThread thread_; ///< Last, so that it stops first.
};

PageServer::PageServer(const std::string& host, int port, PageAdmission& admission)
    : network_(std::make_unique<Network>(host, port, admission)) {}

PageServer::~PageServer() = default;

int PageServer::port() const noexcept {
    return network_->port();
}

std::optional<std::string> PageServer::reachableHost() const {
    return network_->reachableHost();
}

void PageServer::flush() {
    network_->flush();
}

std::optional<std::string> PageServer::takeFailure() {
    return network_->takeFailure();
}

} // namespace poise::web
