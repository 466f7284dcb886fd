#include "tests/helpers/mock_desk.h"

#include <poll.h>
#include <unistd.h>

#include <bit>
#include <cmath>
#include <cstring>

namespace poise::test {
namespace {

std::string bigEndian(std::uint32_t word) {
    word = htonl(word);
    return {reinterpret_cast<const char*>(&word), sizeof word};
}

sockaddr_in loopback(int port) {
    return {AF_INET, htons(static_cast<std::uint16_t>(port)), {htonl(INADDR_LOOPBACK)}, {}};
}

std::string channelAddress(int channel, const std::string& what) {
    return "/ch/0" + std::to_string(channel) + what;
}

std::string linkAddressOf(int leftChannel) {
    return "/config/chlink/" + std::to_string(leftChannel) + '-' + std::to_string(leftChannel + 1);
}

std::string addressIn(const std::string& packet) {
    return packet.substr(0, packet.find('\0'));
}

} // namespace

std::string oscText(const std::string& text) {
    return text + std::string(4 - text.size() % 4, '\0');
}

std::string oscPacket(const std::string& address, float value) {
    return oscText(address) + oscText(",f") + bigEndian(std::bit_cast<std::uint32_t>(value));
}

std::string oscPacket(const std::string& address, int value) {
    return oscText(address) + oscText(",i") + bigEndian(static_cast<std::uint32_t>(value));
}

std::string oscPacket(const std::string& address, const std::string& value) {
    return oscText(address) + oscText(",s") + oscText(value);
}

double oscNumber(const std::string& packet) {
    const std::size_t types = packet.find(',');
    std::uint32_t word = 0;
    std::memcpy(&word, &packet.at(types + 4), sizeof word);
    word = ntohl(word);
    return packet[types + 1] == 'f' ? static_cast<double>(std::bit_cast<float>(word)) : static_cast<int>(word);
}

LoopbackPort::LoopbackPort() : descriptor_(::socket(AF_INET, SOCK_DGRAM | SOCK_CLOEXEC, 0)) {
    sockaddr_in address = loopback(0);
    socklen_t size = sizeof address;
    auto* generic = reinterpret_cast<sockaddr*>(&address);
    if (::bind(descriptor_, generic, size) != 0 || ::getsockname(descriptor_, generic, &size) != 0)
        throw std::runtime_error("cannot open a port");
    port_ = ntohs(address.sin_port);
}

LoopbackPort::~LoopbackPort() {
    ::close(descriptor_);
}

void LoopbackPort::send(const std::string& packet, int to) const {
    const sockaddr_in address = loopback(to);
    ::sendto(descriptor_, packet.data(), packet.size(), 0, reinterpret_cast<const sockaddr*>(&address), sizeof address);
}

std::optional<std::pair<std::string, int>> LoopbackPort::receive(int milliseconds) const {
    pollfd wanted{descriptor_, POLLIN, 0};
    if (::poll(&wanted, 1, milliseconds) <= 0) return std::nullopt;
    std::string packet(2048, '\0');
    sockaddr_in from{};
    socklen_t size = sizeof from;
    const auto count =
        ::recvfrom(descriptor_, packet.data(), packet.size(), 0, reinterpret_cast<sockaddr*>(&from), &size);
    if (count < 0) return std::nullopt;
    return std::pair(packet.substr(0, static_cast<std::size_t>(count)), ntohs(from.sin_port));
}

MockDesk::MockDesk(Echo echo) : echo_(echo) {
    for (int n = 1; n <= 8; ++n) {
        const std::string number = std::to_string(n);
        moveFader(n, 0.75F);
        set(oscPacket(channelAddress(n, "/mix/on"), 1));
        set(oscPacket(channelAddress(n, "/config/name"), std::string()));
        for (const char* what : {"/grp/dca", "/grp/mute", "/preamp/rtnsw"}) set(oscPacket(channelAddress(n, what), 0));
        set(oscPacket(channelAddress(n, "/config/source"), n));
        set(oscPacket(channelAddress(n, "/config/insrc"), n - 1));
        set(oscPacket("/routing/usb/0" + number + "/src", n - 1));
        set(oscPacket("/routing/usb/0" + number + "/pos", 0));
        set(oscPacket("/dca/" + number + "/fader", 0.75F));
        set(oscPacket("/dca/" + number + "/on", 1));
        if (n <= 6) set(oscPacket("/config/mute/" + number, 0));
        if (n % 2 == 1) set(oscPacket(linkAddressOf(n), 0));
    }
    set(oscPacket("/config/linkcfg/fdrmute", 1));
    set(oscPacket("/config/routing/IN/1-8", 0));
    set(oscPacket("/config/routing/CARD/1-8", 0));
    thread_ = std::jthread([this](const std::stop_token& stop) {
        while (!stop.stop_requested())
            if (const auto received = port_.receive(20)) answer(received->first, received->second);
    });
}

void MockDesk::answer(const std::string& packet, int from) {
    const std::scoped_lock lock(mutex_);
    const std::string address = addressIn(packet);
    if (address == "/caught/up") {
        ++catchUps_;
        while (!lateReplies_.empty() && lateReplies_.begin()->first <= catchUps_) {
            const auto reply = lateReplies_.extract(lateReplies_.begin());
            port_.send(reply.mapped().first, reply.mapped().second);
        }
        return port_.send(packet, from);
    }
    if (network_ == Network::unplugged || loses()) return;
    if (address == "/xremote" && !refuses_) subscriber_ = from;
    if (!packets_.contains(address)) return;
    if (packet.size() <= oscText(address).size() + 4) return reply(packets_.at(address), from);
    if (writesToLose_ > 0) {
        --writesToLose_;
        return;
    }
    ++writes_[address];
    store(packet, from);
    if (echo_ == Echo::writes) reply(packet, from);
}

void MockDesk::reply(const std::string& packet, int to) {
    if (network_ == Network::whole) port_.send(packet, to);
    if (network_ == Network::poor && !loses()) lateReplies_.emplace(catchUps_ + 5, std::pair(packet, to));
}

bool MockDesk::loses() {
    return network_ == Network::poor && random_() % 10 == 0;
}

bool MockDesk::isSet(const std::string& address) const {
    return packets_.contains(address) && oscNumber(packets_.at(address)) != 0.0;
}

void MockDesk::announce(const std::string& packet, std::optional<int> writer) {
    packets_[addressIn(packet)] = packet;
    if (subscriber_ && subscriber_ != writer) reply(packet, *subscriber_);
}

void MockDesk::store(const std::string& packet, std::optional<int> writer) {
    announce(packet, writer);
    if (!packet.starts_with("/ch/0") || packet.compare(6, 5, "/mix/") != 0) return;
    const int channel = packet[5] - '0';
    const bool left = channel % 2 == 1;
    if (!isSet(linkAddressOf(left ? channel : channel - 1)) || !isSet("/config/linkcfg/fdrmute")) return;
    std::string partners = packet;
    partners[5] = static_cast<char>(packet[5] + (left ? 1 : -1));
    announce(partners, std::nullopt);
}

void MockDesk::catchUp() {
    const LoopbackPort asker;
    asker.send("/caught/up", port_.port());
    asker.receive(5000);
}

void MockDesk::set(const std::string& packet) {
    const std::scoped_lock lock(mutex_);
    store(packet, std::nullopt);
}

void MockDesk::link(int leftChannel) {
    const std::scoped_lock lock(mutex_);
    store(oscPacket(linkAddressOf(leftChannel), 1), std::nullopt);
    for (const char* what : {"/mix/fader", "/mix/on"})
        store(std::string(packets_.at(channelAddress(leftChannel, what))), std::nullopt);
}

void MockDesk::moveFader(int channel, float position) {
    set(oscPacket(channelAddress(channel, "/mix/fader"), std::round(1023.0F * position) / 1023.0F));
}

double MockDesk::faderDb(int channel) {
    const std::scoped_lock lock(mutex_);
    const double f = oscNumber(packets_.at(channelAddress(channel, "/mix/fader")));
    if (f >= 0.5) return 40.0 * f - 30.0;
    if (f >= 0.25) return 80.0 * f - 50.0;
    return f >= 0.0625 ? 160.0 * f - 70.0 : 480.0 * f - 90.0;
}

bool MockDesk::isOn(int channel) {
    const std::scoped_lock lock(mutex_);
    return oscNumber(packets_.at(channelAddress(channel, "/mix/on"))) != 0.0;
}

void MockDesk::setNetwork(Network network) {
    const std::scoped_lock lock(mutex_);
    network_ = network;
}

void MockDesk::loseNextWrites(int count) {
    const std::scoped_lock lock(mutex_);
    writesToLose_ = count;
}

void MockDesk::refuseSubscriptions(bool refuses) {
    const std::scoped_lock lock(mutex_);
    refuses_ = refuses;
}

void MockDesk::forgetSettings() {
    const std::scoped_lock lock(mutex_);
    std::erase_if(packets_, [](const auto& entry) {
        return entry.first.find("/mix/") == std::string::npos && !entry.first.ends_with("/name");
    });
}

std::map<std::string, int> MockDesk::writes() {
    const std::scoped_lock lock(mutex_);
    return writes_;
}

} // namespace poise::test
