#include "app/web/show/page_commands.h"

#include "app/web/show/page_rights.h"
#include "engine/support/errors.h"

#include <algorithm>

namespace poise::web {
namespace {

bool isMove(const ParameterTable& parameters, const std::string& address, const ParameterValue& value) {
    const auto entry = parameters.entries().find(address);
    const auto number = numberIn(value);
    return entry != parameters.entries().end() && entry->second.limits && number && entry->second.limits->hold(*number);
}

} // namespace

void PageCommands::add(ReceivedMessage received) {
    PageMessage& message = received.message;
    if (!message.fault.empty()) return refuse(message.address.value_or(""), message.fault);
    if (!message.address) return;
    const std::string& address = *message.address;
    if (!maySet(monitor_, address)) return refuse(address, "this link reaches only its own monitor mix");

    const bool moves = isMove(*parameters_, address, message.value);
    Command command{address, std::move(message.value), received.arrival, moves};
    if (command.isMove) dropMoveOvertakenBy(command);
    if (waiting_.size() >= mostWaiting) return refuse(address, "there are too many commands at once");
    waiting_.push_back(std::move(command));
}

/// Any other command between the two may need the earlier position: it may store a scene.
void PageCommands::dropMoveOvertakenBy(const Command& move) {
    const auto found = std::find_if(waiting_.rbegin(), waiting_.rend(), [&move](const Command& earlier) {
        return !earlier.isMove || earlier.address == move.address;
    });
    if (found != waiting_.rend() && found->isMove) waiting_.erase(std::next(found).base());
}

void PageCommands::obeyNext(PageClock::time_point now) {
    const Command command = std::move(waiting_.front());
    waiting_.pop_front();
    if (now - command.arrival > longestSilence) return refuse(command.address, "Poise was too busy to do this in time");
    try {
        parameters_->set(command.address, command.value);
    } catch (const std::exception& error) {
        refuse(command.address, messageOf(error));
    }
}

void PageCommands::refuse(const std::string& address, const std::string& cause) {
    if (refusals_.size() < mostRefusals)
        refusals_.push_back(std::make_shared<const std::string>(refusalMessage(address, cause)));
}

} // namespace poise::web
