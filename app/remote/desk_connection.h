#pragma once

#include "app/remote/osc_socket.h"
#include "engine/support/choices.h"

#include <chrono>

namespace poise {

enum class DeskKind { x32, xair };
inline constexpr Choices<DeskKind, 2> deskKinds{"console", {"x32", "xair"}};

using DeskTime = std::chrono::steady_clock::time_point;

/// The address of something that a channel has, such as "mix/fader".
std::string deskAddress(std::size_t channel, std::string_view what);

/// The sockets to a desk. An answer and the announcement of a change look alike, and a desk refuses a subscription
/// without a word. So the subscription has a socket of its own, whose silence shows a refusal.
class DeskConnection {
public:
    DeskConnection(DeskKind kind, const std::string& host);

    std::string name() const { return desk_.text(); }

    void ask(const std::string& address) const { send({address}); }
    void send(const OscMessage& message) const { questions_.send(message, desk_); }

    /// It lasts about 10 s.
    void subscribe() const { subscription_.send({"/xremote"}, desk_); }

    /// Each has one value. Some desks also echo what is written, and their echoes come among the answers.
    std::vector<OscMessage> takeAnswers();
    std::vector<OscMessage> takeAnnouncements();

private:
    Endpoint desk_;
    OscSocket questions_, subscription_;
};

} // namespace poise
