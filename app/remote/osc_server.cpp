#include "app/remote/osc_server.h"

#include "engine/support/errors.h"

#include <utility>

namespace poise {

using namespace std::chrono_literals;

OscServer::OscServer(const Endpoint& where, const ParameterTable& parameters)
    : socket_(where, OscSocket::Use::listenThere), parameters_(parameters) {}

void OscServer::service(Time now) {
    for (const auto& [message, from] : socket_.receive()) {
        try {
            obey(message, from, now);
        } catch (const std::runtime_error& error) {
            socket_.send({"/poise/error", {message.address.substr(0, 100), std::string(error.what()).substr(0, 300)}},
                         from);
        }
    }
    if (now < nextFeedback_) return;
    nextFeedback_ = now + 50ms;
    std::erase_if(subscribers_, [now](const Subscriber& subscriber) { return subscriber.expiry <= now; });
    for (Subscriber& subscriber : subscribers_) feedBack(subscriber);
}

void OscServer::obey(const OscMessage& message, const Endpoint& from, Time now) {
    if (message.address == "/poise/error") return; // Or two programs could complain to each other for ever.
    if (message.values.size() > 1) throw UsageError("expected one value at most");
    if (message.address == "/poise/subscribe") return subscribe(message, from, now);

    if (message.values.empty() && parameters_.at(message.address).get)
        return socket_.send({message.address, {parameters_.get(message.address)}}, from);
    parameters_.set(message.address, message.values.empty() ? OscValue(1) : message.values.front());
}

void OscServer::subscribe(const OscMessage& message, const Endpoint& from, Time now) {
    constexpr std::size_t mostSubscribers = 8;
    const double port = message.values.empty() ? from.port() : numberIn(message.values.front()).value_or(0.0);
    if (port < 1.0 || port > 65535.0 || port == endpoint().port()) throw UsageError("expected a port of your own");
    const Endpoint to = from.atPort(static_cast<int>(port));

    std::erase_if(subscribers_, [&to](const Subscriber& subscriber) { return subscriber.endpoint == to; });
    if (subscribers_.size() == mostSubscribers) throw UsageError("there are too many subscribers");
    subscribers_.push_back({to, now + 60s});
}

void OscServer::feedBack(Subscriber& subscriber) {
    // More at once would overflow a receiver's socket. The next round starts where this one stops.
    std::size_t allowance = 128;
    const ParameterTable::Entries& entries = parameters_.entries();
    auto entry = entries.lower_bound(subscriber.resumeAt);
    for (std::size_t seen = 0; seen < entries.size() && allowance > 0; ++seen, ++entry) {
        if (entry == entries.end()) entry = entries.begin();
        if (!entry->second.get) continue;
        const OscValue value = entry->second.get();
        const auto [told, isNew] = subscriber.told.try_emplace(entry->first, value);
        if (!isNew && std::exchange(told->second, value) == value) continue;
        socket_.send({entry->first, {value}}, subscriber.endpoint);
        --allowance;
    }
    subscriber.resumeAt = entry == entries.end() ? "" : entry->first;
}

} // namespace poise
