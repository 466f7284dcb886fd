#pragma once

#include <chrono>
#include <span>
#include <string>
#include <string_view>

namespace poise::web {

using Clock = std::chrono::steady_clock;

/// A TCP socket. No transfer waits beyond its deadline.
class Socket {
public:
    /// Port 0 is any that is free. Throws an `InputError`.
    static Socket listenOn(const std::string& host, int port);

    /// To 127.0.0.1. The result is not open if that fails.
    static Socket connectLocally(int port) noexcept;

    Socket(Socket&& other) noexcept;
    ~Socket();

    bool isOpen() const noexcept { return descriptor_ >= 0; }
    int port() const noexcept;

    /// Waits for a connection. The result is not open if that fails.
    Socket accept() const noexcept;

    /// The part of `buffer` that was filled. It is empty if the peer has closed, failed or missed the deadline.
    std::string_view receive(std::span<char> buffer, Clock::time_point deadline) const noexcept;

    /// Fails at the deadline, or sooner if the peer takes nothing for `longestStall`.
    bool send(std::string_view bytes, Clock::time_point deadline, Clock::duration longestStall) const noexcept;

    /// Ends the sending, and discards what arrives until the peer closes. To close with bytes unread would reset the
    /// connection, and the peer could lose what was sent last.
    void finish(Clock::time_point deadline) const noexcept;

private:
    explicit Socket(int descriptor) noexcept : descriptor_(descriptor) {}

    void turnOn(int level, int option) const noexcept;
    bool waitFor(short event, Clock::time_point deadline) const noexcept;

    int descriptor_;
};

} // namespace poise::web
