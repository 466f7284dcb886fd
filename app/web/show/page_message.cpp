#include "app/web/show/page_message.h"

#include <fmt/format.h>
#include <nlohmann/json.hpp>

#include <cmath>
#include <limits>

namespace poise::web {
namespace {

/// Discarded unless it is an object of plain values.
nlohmann::json flatObjectIn(std::string_view bytes) {
    using Event = nlohmann::json::parse_event_t;
    bool isNested = false;
    const auto keepsFlat = [&isNested](int depth, Event event, nlohmann::json&) {
        isNested = isNested || event == Event::array_start || (event == Event::object_start && depth > 0);
        return !isNested;
    };
    nlohmann::json json = nlohmann::json::parse(bytes, keepsFlat, false);
    if (isNested || !json.is_object()) return nlohmann::json::value_t::discarded;
    return json;
}

std::optional<ParameterValue> valueIn(const nlohmann::json& json) {
    if (json.is_string()) return json.get<std::string>();
    if (!json.is_number() || std::abs(json.get<double>()) > std::numeric_limits<float>::max()) return std::nullopt;
    return json.get<float>();
}

} // namespace

PageMessage parsePageMessage(std::string_view bytes) {
    if (bytes.size() > mostPageMessageBytes) return {.fault = "the message is too long"};
    nlohmann::json json = flatObjectIn(bytes);
    if (json.is_discarded()) return {.fault = "expected a JSON object of numbers and texts"};
    if (json.empty()) return {};
    if (json["key"].is_string()) return {.key = json["key"].get<std::string>()};
    if (!json["set"].is_string()) return {.fault = "expected an address to set"};

    PageMessage message{.address = json["set"].get<std::string>()};
    if (const auto value = valueIn(json["value"]))
        message.value = *value;
    else
        message.fault = "expected a text, or a number of ordinary size";
    return message;
}

std::string jsonOfText(const std::string& text) {
    return nlohmann::json(text).dump(-1, ' ', false, nlohmann::json::error_handler_t::replace);
}

std::string jsonOfValue(const ParameterValue& value) {
    if (const auto* text = std::get_if<std::string>(&value)) return jsonOfText(*text);
    if (const auto* whole = std::get_if<int>(&value)) return fmt::to_string(*whole);
    const float real = std::get<float>(value);
    return std::isfinite(real) ? fmt::to_string(real) : "null";
}

std::string refusalMessage(const std::string& address, const std::string& cause) {
    return fmt::format(R"({{"error":{},"address":{}}})", jsonOfText(cause), jsonOfText(address));
}

} // namespace poise::web
