#include "app/remote/osc_packet.h"

#include <lo/lo.h>
#include <netinet/in.h>

#include <algorithm>
#include <cmath>
#include <cstring>
#include <memory>

namespace poise {
namespace {

using LoMessage = std::unique_ptr<std::remove_pointer_t<lo_message>, void (*)(lo_message)>;

template <class Number>
Number unaligned(const lo_arg* argument) {
    Number number{};
    std::memcpy(&number, argument, sizeof number);
    return number;
}

std::optional<OscValue> valueOf(char type, const lo_arg* argument) {
    constexpr double largest = 1e30;
    switch (type) {
    case LO_INT32: return unaligned<int>(argument);
    case LO_FLOAT: return unaligned<float>(argument);
    case LO_INT64: return static_cast<float>(unaligned<std::int64_t>(argument));
    case LO_DOUBLE: return static_cast<float>(std::clamp(unaligned<double>(argument), -largest, largest));
    case LO_TRUE: return 1;
    case LO_FALSE: return 0;
    case LO_STRING:
    case LO_SYMBOL: return std::string(reinterpret_cast<const char*>(argument));
    default: return std::nullopt;
    }
}

bool unpackMessage(std::span<char> packet, std::vector<OscMessage>& messages) {
    const std::string_view bytes(packet.data(), packet.size());
    const auto end = bytes.find('\0');
    if (!bytes.starts_with('/') || end == std::string_view::npos) return false;
    OscMessage message{std::string(bytes.substr(0, end))};
    // Desks and older programs leave out the list of types when it is empty.
    if (end / 4 * 4 + 4 < bytes.size()) {
        const LoMessage parsed(lo_message_deserialise(packet.data(), packet.size(), nullptr), lo_message_free);
        if (!parsed) return false;
        for (int i = 0; i < lo_message_get_argc(parsed.get()); ++i) {
            auto value = valueOf(lo_message_get_types(parsed.get())[i], lo_message_get_argv(parsed.get())[i]);
            if (!value) return false;
            message.values.push_back(std::move(*value));
        }
    }
    messages.push_back(std::move(message));
    return true;
}

} // namespace

std::vector<OscMessage> unpackOsc(std::span<char> packet) {
    constexpr std::size_t bundleHeader = 16;
    std::vector<OscMessage> messages;
    std::vector<std::span<char>> pending{packet}; // The next is at the back.
    while (!pending.empty()) {
        std::span<char> part = pending.back();
        pending.pop_back();
        if (part.size() % 4 != 0) return {};
        if (part.size() < bundleHeader || std::memcmp(part.data(), "#bundle", 8) != 0) {
            if (!unpackMessage(part, messages)) return {};
            continue;
        }
        const auto before = std::ssize(pending);
        for (part = part.subspan(bundleHeader); !part.empty();) {
            std::uint32_t size = 0;
            std::memcpy(&size, part.data(), sizeof size);
            size = ntohl(size);
            if (size % 4 != 0 || size > part.size() - sizeof size) return {};
            pending.insert(pending.begin() + before, part.subspan(sizeof size, size));
            part = part.subspan(sizeof size + size);
        }
    }
    return messages;
}

std::vector<char> packOsc(const OscMessage& message) {
    const LoMessage packed(lo_message_new(), lo_message_free);
    for (const OscValue& value : message.values) {
        if (const auto* whole = std::get_if<int>(&value)) lo_message_add_int32(packed.get(), *whole);
        if (const auto* real = std::get_if<float>(&value)) lo_message_add_float(packed.get(), *real);
        if (const auto* text = std::get_if<std::string>(&value)) lo_message_add_string(packed.get(), text->c_str());
    }
    std::vector<char> bytes(lo_message_length(packed.get(), message.address.c_str()));
    lo_message_serialise(packed.get(), message.address.c_str(), bytes.data(), nullptr);
    return bytes;
}

} // namespace poise
