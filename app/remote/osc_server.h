#pragma once

#include "app/remote/osc_socket.h"

#include <chrono>

namespace poise {

/// A server that lets OSC controllers set, query and follow some parameters.
class OscServer {
public:
    using Time = std::chrono::steady_clock::time_point;
    static constexpr int defaultPort = 7640;

    /// The table must outlive it. Throws an `InputError` if it cannot listen there.
    OscServer(const Endpoint& where, const ParameterTable& parameters);

    Endpoint endpoint() const noexcept { return socket_.local(); }

    /// Acts on what has arrived, and sends feedback that is due. Call it about every 10 ms. It never waits.
    void service(Time now);

private:
    struct Subscriber {
        Endpoint endpoint;
        Time expiry;
        std::map<std::string_view, OscValue> told{};
        std::string resumeAt{}; ///< The address that the last round did not reach.
    };

    void obey(const OscMessage& message, const Endpoint& from, Time now);
    void subscribe(const OscMessage& message, const Endpoint& from, Time now);
    void feedBack(Subscriber& subscriber);

    OscSocket socket_;
    const ParameterTable& parameters_;
    std::vector<Subscriber> subscribers_;
    Time nextFeedback_{};
};

} // namespace poise
