#pragma once

#include "app/web/show/page_mailbox.h"

#include <deque>

namespace poise::web {

/// The commands of one page that wait for their turn, and the refusals that wait to be sent to it.
class PageCommands {
public:
    static constexpr std::size_t mostWaiting = 256;
    static constexpr std::size_t mostRefusals = 16; ///< More are not told.

    PageCommands(const ParameterTable& parameters, std::size_t monitor) : parameters_(&parameters), monitor_(monitor) {}

    void add(ReceivedMessage received);
    bool empty() const noexcept { return waiting_.empty(); }

    /// There must be one.
    void obeyNext(PageClock::time_point now);

    std::vector<SharedText> takeRefusals() { return std::exchange(refusals_, {}); }

private:
    struct Command {
        std::string address;
        ParameterValue value;
        PageClock::time_point arrival;
        bool isMove; ///< Of a fader or a knob.
    };

    void dropMoveOvertakenBy(const Command& move);
    void refuse(const std::string& address, const std::string& cause);

    const ParameterTable* parameters_;
    std::size_t monitor_;
    std::deque<Command> waiting_;
    std::vector<SharedText> refusals_;
};

} // namespace poise::web
