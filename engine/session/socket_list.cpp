#include "engine/session/socket_list.h"

#include "engine/support/quantity.h"

#include <fmt/format.h>

#include <cmath>

namespace poise {
namespace {

/// One number, or two with one of the separators between them.
Sockets parseSockets(std::string_view separators, std::string_view text, std::string_view form) {
    Sockets sockets;
    for (const std::string& part : splitAt(separators, text)) {
        const auto number = parseNumber(part);
        if (!number || !socketLimits.hold(*number) || *number != std::floor(*number) || sockets.size() == 2)
            throw UsageError(fmt::format("expected {}, counted from 1, not \"{}\"", form, text));
        sockets.push_back(static_cast<std::size_t>(*number));
    }
    return sockets;
}

} // namespace

Sockets parseOutputs(std::string_view text) {
    return parseSockets("+-,", plainTyping(text), "one output or a pair, such as 3+4");
}

std::vector<Sockets> parseInputs(const std::string& text) {
    constexpr std::string_view form = "inputs such as 1-8,11, or 9+10 for a stereo pair";
    std::vector<Sockets> channels;
    for (const std::string& item : splitAt(",", plainTyping(text))) {
        const Sockets ends = parseSockets("+-", item, form);
        if (item.find('-') == std::string::npos)
            channels.push_back(ends);
        else if (ends.front() > ends.back())
            throw UsageError(fmt::format("the inputs \"{}\" run backwards", item));
        else
            for (std::size_t input = ends.front(); input <= ends.back(); ++input) channels.push_back({input});
    }
    return channels;
}

std::string socketsText(const Sockets& sockets) {
    return fmt::format("{}", fmt::join(sockets, "+"));
}

std::string inputsText(std::span<const Sockets> channels) {
    std::vector<std::string> items;
    for (std::size_t first = 0, end = 1; first < channels.size(); first = end++) {
        while (channels[first].size() == 1 && end < channels.size() &&
               channels[end] == Sockets{channels[end - 1][0] + 1})
            ++end;
        items.push_back(socketsText(channels[first]) + (end - first > 1 ? "-" + socketsText(channels[end - 1]) : ""));
    }
    return fmt::format("{}", fmt::join(items, ","));
}

} // namespace poise
