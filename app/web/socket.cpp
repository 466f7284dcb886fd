#include "app/web/socket.h"

#include "engine/support/errors.h"

#include <fmt/format.h>
#include <netdb.h>
#include <netinet/in.h>
#include <netinet/tcp.h>
#include <poll.h>
#include <sys/socket.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <memory>
#include <utility>

namespace poise::web {
namespace {

bool mayTryAgain() noexcept {
    return errno == EAGAIN || errno == EINTR;
}

} // namespace

Socket Socket::listenOn(const std::string& host, int port) {
    addrinfo wanted{};
    wanted.ai_socktype = SOCK_STREAM;
    addrinfo* found = nullptr;
    int cause = EADDRNOTAVAIL;
    if (::getaddrinfo(host.c_str(), std::to_string(port).c_str(), &wanted, &found) == 0) {
        const std::unique_ptr<addrinfo, void (*)(addrinfo*)> owner(found, ::freeaddrinfo);
        for (const addrinfo* address = found; address != nullptr; address = address->ai_next) {
            Socket socket(::socket(address->ai_family, SOCK_STREAM, 0));
            socket.turnOn(SOL_SOCKET, SO_REUSEADDR); // A server that is started again gets its port back at once.
            if (address->ai_family == AF_INET6) {
                const int off = 0; // So that "::" serves IPv4 too.
                ::setsockopt(socket.descriptor_, IPPROTO_IPV6, IPV6_V6ONLY, &off, sizeof off);
            }
            if (::bind(socket.descriptor_, address->ai_addr, address->ai_addrlen) == 0 &&
                ::listen(socket.descriptor_, SOMAXCONN) == 0)
                return socket;
            if (socket.isOpen()) cause = errno;
        }
    }
    throw InputError(systemCause(fmt::format("cannot listen on {}, port {}", host, port), cause) +
                     "; see --host and --port");
}

Socket Socket::connectLocally(int port) noexcept {
    sockaddr_in address{};
    address.sin_family = AF_INET;
    address.sin_addr.s_addr = htonl(INADDR_LOOPBACK);
    address.sin_port = htons(static_cast<std::uint16_t>(port));
    Socket socket(::socket(AF_INET, SOCK_STREAM, 0));
    if (!socket.isOpen() || ::connect(socket.descriptor_, reinterpret_cast<sockaddr*>(&address), sizeof address) != 0)
        return Socket(-1);
    return socket;
}

Socket::Socket(Socket&& other) noexcept : descriptor_(std::exchange(other.descriptor_, -1)) {}

Socket::~Socket() {
    if (isOpen()) ::close(descriptor_);
}

int Socket::port() const noexcept {
    sockaddr_storage address{};
    socklen_t size = sizeof address;
    ::getsockname(descriptor_, reinterpret_cast<sockaddr*>(&address), &size);
    return ntohs(address.ss_family == AF_INET6 ? reinterpret_cast<sockaddr_in6*>(&address)->sin6_port
                                               : reinterpret_cast<sockaddr_in*>(&address)->sin_port);
}

Socket Socket::accept() const noexcept {
    Socket peer(::accept(descriptor_, nullptr, nullptr)); // Listeners' addresses are not kept.
    peer.turnOn(IPPROTO_TCP, TCP_NODELAY);
    return peer;
}

std::string_view Socket::receive(std::span<char> buffer, Clock::time_point deadline) const noexcept {
    while (waitFor(POLLIN, deadline)) {
        const ssize_t count = ::recv(descriptor_, buffer.data(), buffer.size(), MSG_DONTWAIT);
        if (count >= 0) return {buffer.data(), static_cast<std::size_t>(count)};
        if (!mayTryAgain()) break;
    }
    return {};
}

bool Socket::send(std::string_view bytes, Clock::time_point deadline, Clock::duration longestStall) const noexcept {
    while (!bytes.empty() && waitFor(POLLOUT, std::min(deadline, Clock::now() + longestStall))) {
        const ssize_t count = ::send(descriptor_, bytes.data(), bytes.size(), MSG_DONTWAIT | MSG_NOSIGNAL);
        if (count >= 0)
            bytes.remove_prefix(static_cast<std::size_t>(count));
        else if (!mayTryAgain())
            break;
    }
    return bytes.empty();
}

void Socket::finish(Clock::time_point deadline) const noexcept {
    ::shutdown(descriptor_, SHUT_WR);
    std::array<char, 4096> discarded{};
    while (!receive(discarded, deadline).empty()) {
    }
}

void Socket::turnOn(int level, int option) const noexcept {
    const int on = 1;
    if (isOpen()) ::setsockopt(descriptor_, level, option, &on, sizeof on);
}

bool Socket::waitFor(short event, Clock::time_point deadline) const noexcept {
    pollfd watched{descriptor_, event, 0};
    while (isOpen()) {
        const auto left = std::chrono::ceil<std::chrono::milliseconds>(deadline - Clock::now()).count();
        if (left <= 0) break;
        const int ready = ::poll(&watched, 1, static_cast<int>(left));
        if (ready >= 0 || !mayTryAgain()) return ready > 0;
    }
    return false;
}

} // namespace poise::web
