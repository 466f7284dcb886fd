#include "engine/session/document.h"

#include "engine/support/errors.h"
#include "engine/support/text.h"

#include <fmt/format.h>

#include <set>

namespace poise {

Json parseDocument(std::string_view text, const std::filesystem::path& file) {
    constexpr int deepest = 32;
    std::vector<std::set<std::string>> keysOfOpenObjects;
    const auto check = [&](int depth, Json::parse_event_t event, const Json& parsed) {
        using Event = Json::parse_event_t;
        if (depth > deepest) throw InputError(file, "it is nested too deeply");
        if (event == Event::object_start) keysOfOpenObjects.emplace_back();
        if (event == Event::object_end) keysOfOpenObjects.pop_back();
        if (event == Event::key && !keysOfOpenObjects.back().insert(parsed.get<std::string>()).second)
            throw InputError(file, fmt::format("{} is given twice", parsed.dump()));
        return true;
    };
    try {
        return Json::parse(text, check, /*allow_exceptions=*/true, /*ignore_comments=*/true);
    } catch (const Json::exception& error) {
        const std::string_view message = error.what(); // "[json.exception...] parse error at line 3, column 9: ..."
        throw InputError(file, fmt::format("it is not valid JSON: {}", message.substr(message.find("] ") + 2)));
    }
}

void Field::expectFormat(std::string_view format, int newestVersion) const {
    if (!value_->is_object() || value_->value("format", Json()) != format)
        fail(fmt::format(R"(it lacks the line "format": "{}")", format));
    const double version = (*this)["version"].number(1, 1e6);
    if (version > newestVersion)
        fail(fmt::format("it has format version {}, and this Poise reads up to {}; update Poise", version,
                         newestVersion));
}

void Field::allowOnly(std::initializer_list<std::string> keys) const {
    for (const auto& entry : object().items())
        if (std::ranges::count(keys, entry.key()) == 0) fail(unknownName("setting", entry.key(), keys));
}

Field Field::operator[](const std::string& key) const {
    auto found = find(key);
    if (!found) fail(fmt::format("\"{}\" is missing", key));
    return *found;
}

std::optional<Field> Field::find(const std::string& key) const {
    const auto found = object().find(key);
    if (found == value_->end() || found->is_null()) return std::nullopt;
    return member(key, *found);
}

std::vector<Field> Field::items() const {
    if (!value_->is_array()) fail("expected a list in [ ]");
    std::vector<Field> all;
    for (const Json& item : *value_) all.emplace_back(item, file_, fmt::format("{}[{}]", place_, all.size()));
    return all;
}

std::vector<std::pair<std::string, Field>> Field::members() const {
    std::vector<std::pair<std::string, Field>> all;
    for (const auto& entry : object().items()) all.emplace_back(entry.key(), member(entry.key(), entry.value()));
    return all;
}

double Field::number(double lowest, double highest) const {
    if (!value_->is_number() || *value_ < lowest || *value_ > highest)
        fail(fmt::format("expected a number from {} to {}, not {:.40}", lowest, highest, value_->dump()));
    return value_->get<double>();
}

std::string Field::text() const {
    if (!value_->is_string()) fail(fmt::format("expected text in quotes, not {:.40}", value_->dump()));
    return value_->get<std::string>();
}

void Field::fail(std::string_view cause) const {
    throw InputError(file_, place_.empty() ? std::string(cause) : fmt::format("at {}: {}", place_, cause));
}

const Json& Field::object() const {
    if (!value_->is_object()) fail("expected settings in { }");
    return *value_;
}

Field Field::member(const std::string& key, const Json& value) const {
    return {value, file_, place_.empty() ? key : place_ + "." + key};
}

} // namespace poise
