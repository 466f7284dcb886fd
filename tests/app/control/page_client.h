#pragma once

#include <arpa/inet.h>
#include <fmt/format.h>
#include <nlohmann/json.hpp>
#include <sys/socket.h>
#include <unistd.h>

#include <array>
#include <chrono>
#include <optional>
#include <system_error>

namespace poise::test {

/// A TCP connection to a port of this computer. Reading never waits.
class LoopbackPeer {
public:
    /// `from` is an address of loopback, by which the server tells one computer from another.
    explicit LoopbackPeer(int port, const char* from = "127.0.0.1") : descriptor_(::socket(AF_INET, SOCK_STREAM, 0)) {
        const sockaddr_in own = addressOf(from, 0);
        const sockaddr_in server = addressOf("127.0.0.1", port);
        const int bufferBytes = 64 << 10;
        ::setsockopt(descriptor_, SOL_SOCKET, SO_RCVBUF, &bufferBytes, sizeof bufferBytes);
        if (::bind(descriptor_, reinterpret_cast<const sockaddr*>(&own), sizeof own) != 0 ||
            ::connect(descriptor_, reinterpret_cast<const sockaddr*>(&server), sizeof server) != 0)
            throw std::system_error(errno, std::generic_category(), "cannot connect");
    }
    LoopbackPeer(const LoopbackPeer&) = delete;
    LoopbackPeer& operator=(const LoopbackPeer&) = delete;
    ~LoopbackPeer() { ::close(descriptor_); }

    void write(std::string_view bytes) const { ::send(descriptor_, bytes.data(), bytes.size(), MSG_NOSIGNAL); }

    /// Adds to `received`. False once the server has closed the connection.
    bool read() {
        std::array<char, 1U << 16U> bytes{};
        for (;;) {
            const auto count = ::recv(descriptor_, bytes.data(), bytes.size(), MSG_DONTWAIT);
            if (count <= 0) return count < 0 && errno == EAGAIN;
            received.append(bytes.data(), static_cast<std::size_t>(count));
        }
    }

    std::string received;

private:
    static sockaddr_in addressOf(const char* host, int port) {
        sockaddr_in address{};
        address.sin_family = AF_INET;
        address.sin_port = htons(static_cast<std::uint16_t>(port));
        ::inet_pton(AF_INET, host, &address.sin_addr);
        return address;
    }

    int descriptor_;
};

/// With the key of RFC 6455, section 1.3.
inline std::string socketRequest(const std::string& fields) {
    return "GET /socket HTTP/1.1\r\nUpgrade: websocket\r\nConnection: Upgrade\r\nSec-WebSocket-Version: 13\r\n"
           "Sec-WebSocket-Key: dGhlIHNhbXBsZSBub25jZQ==\r\n" +
           fields + "\r\n";
}

enum class Opcode : unsigned char { text = 1, close = 8, ping = 9 };

/// RFC 6455, section 5.2, with a mask of zeros.
inline std::string clientFrame(const std::string& payload, Opcode opcode = Opcode::text) {
    const auto byte = [](std::size_t bits) { return static_cast<char>(bits & 0xFFU); };
    std::string head{byte(0x80U | static_cast<unsigned>(opcode)),
                     byte(0x80U | std::min<std::size_t>(payload.size(), 126))};
    if (payload.size() >= 126) head += {byte(payload.size() >> 8U), byte(payload.size())};
    return head + std::string(4, '\0') + payload;
}

/// A page, written from the RFC so that Beast is checked against something else.
class PageClient {
public:
    /// `first` is sent as soon as the WebSocket is open, unless it is empty.
    PageClient(int port, std::string first) : peer(port), first_(std::move(first)) {
        peer.write(socketRequest(fmt::format("Host: localhost:{0}\r\nOrigin: http://localhost:{0}\r\n", port)));
    }

    void send(const std::string& text) const { peer.write(clientFrame(text)); }
    void set(const std::string& address, const nlohmann::json& value) const {
        send(nlohmann::json{{"set", address}, {"value", value}}.dump());
    }

    void service() {
        if (isClosed) return;
        const auto now = std::chrono::steady_clock::now();
        if (speaks && !hello.is_null() && now >= heartbeatDue_) {
            send("{}");
            heartbeatDue_ = now + std::chrono::milliseconds(500);
        }
        if (!listens) return;
        isClosed = !peer.read();
        if (const auto end = peer.received.find("\r\n\r\n"); !isUpgraded && end != std::string::npos) {
            peer.received.erase(0, end + 4);
            isUpgraded = true;
            if (!first_.empty()) send(first_);
        }
        while (isUpgraded && takeFrame()) {
        }
    }

    LoopbackPeer peer;
    bool speaks = true;
    bool listens = true;

    bool isUpgraded = false;
    bool isClosed = false;
    std::size_t closeCode = 0;
    nlohmann::json hello;
    nlohmann::json values; ///< As all messages so far have left them.
    std::vector<nlohmann::json> warnings;
    std::vector<nlohmann::json> refusals;
    std::vector<nlohmann::json> all;

private:
    static std::size_t bigEndianIn(std::string_view bytes) {
        std::size_t number = 0;
        for (const char byte : bytes) number = number << 8U | static_cast<unsigned char>(byte);
        return number;
    }

    bool takeFrame() {
        const std::string_view bytes = peer.received;
        if (bytes.size() < 2) return false;
        const std::size_t shortLength = bigEndianIn(bytes.substr(1, 1));
        std::size_t headBytes = 2;
        if (shortLength >= 126) headBytes = shortLength == 126 ? 4 : 10;
        const std::size_t length = headBytes == 2 ? shortLength : bigEndianIn(bytes.substr(2, headBytes - 2));
        if (bytes.size() < headBytes + length) return false;

        const auto opcode = static_cast<Opcode>(bigEndianIn(bytes.substr(0, 1)) & 0x0FU);
        if (opcode == Opcode::text) take(nlohmann::json::parse(bytes.substr(headBytes, length)));
        if (opcode == Opcode::close) closeCode = bigEndianIn(bytes.substr(headBytes, 2));
        peer.received.erase(0, headBytes + length);
        return true;
    }

    void take(const nlohmann::json& message) {
        all.push_back(message);
        if (message.contains("hello")) hello = message["hello"];
        if (message.contains("values")) values.update(message["values"]);
        if (message.contains("error")) refusals.push_back(message);
        for (const auto& warning : message.value("messages", nlohmann::json::array())) warnings.push_back(warning);
    }

    std::string first_;
    std::chrono::steady_clock::time_point heartbeatDue_{};
};

} // namespace poise::test
