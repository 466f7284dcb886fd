#pragma once

#include "app/remote/osc_socket.h"
#include "engine/live/show.h"

#include <chrono>
#include <deque>

namespace poise {

enum class DeskKind { x32, xair };
inline constexpr Choices<DeskKind, 2> deskKinds{"console", {"x32", "xair"}};

/// A connection to a desk, which moves the channel faders of a desk as a show's move. Input n is the desk's channel n.
/// It writes nothing but faders and mutes, only while the desk answers, and nothing on the way out.
class DeskLink {
public:
    using Time = std::chrono::steady_clock::time_point;

    /// Asks the desk about these channels, and waits up to 3 s. Throws an `InputError` if it does not answer.
    DeskLink(DeskKind kind, const std::string& host, const Sockets& channels, Notify notify);

    /// Empty if it has none.
    const std::string& nameOf(std::size_t channel) const { return strips_.at(channel).name; }

    /// Makes a session start where the desk stands. A fader that is right down, and a mute, are left to the engineer.
    void adoptInto(Session& session);

    bool linked() const noexcept { return linked_; }

    /// Call it about every 10 ms, with the show of that session. It never waits.
    void service(Show& show, Time now);

private:
    struct Sent {
        int position;
        Time time;
    };
    struct Strip {
        std::string name{};
        std::optional<bool> on{};
        /// Where the fader was last seen, then all that has been sent since. A report of any other is a person's move.
        std::deque<Sent> positions{};
        bool known = false;             ///< It has been seen since the link last came up.
        double handDb = 0.0;            ///< Where a person last left it.
        double ridingDb = 0.0;          ///< Where it is being taken, before gain sharing.
        std::optional<double> heldAt{}; ///< The show's fader, while it is as a person set it on the desk.
        ChannelState unmuted = ChannelState::automatic;
    };

    void ask(std::size_t channel, std::string_view what) const;
    void listen(Show* show, Time now);
    void onFader(Show* show, std::size_t channel, int position, Time now);
    void onSwitch(Show* show, std::size_t channel, bool on);
    void poll(Time now);
    void move(Show& show, std::size_t track, std::size_t channel, double seconds, Time now);

    Endpoint desk_;
    OscSocket socket_;
    Notify notify_;
    std::map<std::size_t, Strip> strips_;
    bool linked_ = true;
    std::ptrdiff_t polled_ = 0;
    Time lastService_{}, lastHeard_{}, nextRenewal_{}, lastMove_{};
};

} // namespace poise
