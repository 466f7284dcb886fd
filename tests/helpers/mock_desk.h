#pragma once

#include <netinet/in.h>

#include <map>
#include <mutex>
#include <optional>
#include <random>
#include <string>
#include <thread>
#include <vector>

namespace poise::test {

/// OSC bytes, put together here so that Poise is checked against something other than its own library.
std::string oscText(const std::string& text);
std::string oscPacket(const std::string& address, float value);
std::string oscPacket(const std::string& address, int value);
std::string oscPacket(const std::string& address, const std::string& value);

/// The first argument of a packet, which is an int or a float.
double oscNumber(const std::string& packet);

/// A UDP port on loopback.
class LoopbackPort {
public:
    LoopbackPort();
    LoopbackPort(const LoopbackPort&) = delete;
    LoopbackPort& operator=(const LoopbackPort&) = delete;
    ~LoopbackPort();

    int port() const { return port_; }
    void send(const std::string& packet, int to) const;

    /// A packet and the port that it came from, if one comes within this time.
    std::optional<std::pair<std::string, int>> receive(int milliseconds) const;

private:
    int descriptor_, port_;
};

/// Answers as an X32 and an X Air do, for channels 1 to 8. Every fader starts at 0 dB, no channel is linked or in a
/// group, and USB carries each channel's own socket. It passes over an address that it does not know.
class MockDesk {
public:
    enum class Echo { none, writes };
    enum class Network {
        whole,
        unplugged,
        losesAnswers,
        poor, ///< It loses a tenth of the packets each way, and an answer comes five calls of `catchUp` late.
    };

    explicit MockDesk(Echo echo);

    std::string host() const { return "127.0.0.1:" + std::to_string(port_.port()); }

    /// As a person would. The fader and the switch of a linked channel take its partner's with them.
    void set(const std::string& packet);
    void moveFader(int channel, float position);
    void link(int leftChannel);

    double faderDb(int channel);
    bool isOn(int channel);

    void setNetwork(Network network);
    void loseNextWrites(int count);

    /// As a desk does that has four subscribers already.
    void refuseSubscriptions(bool refuses = true);

    /// From now on it knows only names, faders and switches.
    void forgetSettings();

    /// How often an address has been written to.
    std::map<std::string, int> writes();

    /// Waits until it has dealt with all that has been sent to it.
    void catchUp();

private:
    void answer(const std::string& packet, int from);
    void store(const std::string& packet, std::optional<int> writer);
    void announce(const std::string& packet, std::optional<int> writer);
    void reply(const std::string& packet, int to);
    bool loses();
    bool isSet(const std::string& address) const;

    Echo echo_;
    LoopbackPort port_;
    std::mutex mutex_;
    std::map<std::string, std::string> packets_;
    std::map<std::string, int> writes_;
    std::optional<int> subscriber_;
    Network network_ = Network::whole;
    bool refuses_ = false;
    int writesToLose_ = 0;
    std::minstd_rand random_;
    int catchUps_ = 0;
    std::multimap<int, std::pair<std::string, int>> lateReplies_; ///< By the call of `catchUp` that they wait for.
    std::jthread thread_;
};

} // namespace poise::test
