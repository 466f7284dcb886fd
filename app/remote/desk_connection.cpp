#include "app/remote/desk_connection.h"

#include <fmt/format.h>

namespace poise {
namespace {

std::vector<OscMessage> takeSingleValues(OscSocket& socket) {
    std::vector<OscMessage> messages;
    for (auto& received : socket.receive())
        if (received.message.values.size() == 1) messages.push_back(std::move(received.message));
    return messages;
}

} // namespace

std::string deskAddress(std::size_t channel, std::string_view what) {
    return fmt::format("/ch/{:02}/{}", channel, what);
}

DeskConnection::DeskConnection(DeskKind kind, const std::string& host)
    : desk_(host, kind == DeskKind::x32 ? 10023 : 10024), questions_(desk_, OscSocket::Use::talkToIt),
      subscription_(desk_, OscSocket::Use::talkToIt) {}

std::vector<OscMessage> DeskConnection::takeAnswers() {
    return takeSingleValues(questions_);
}

std::vector<OscMessage> DeskConnection::takeAnnouncements() {
    return takeSingleValues(subscription_);
}

} // namespace poise
