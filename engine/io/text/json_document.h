#pragma once

#include "engine/support/choices.h"

#include <nlohmann/json.hpp>

#include <filesystem>
#include <map>
#include <optional>
#include <span>
#include <string>
#include <vector>

namespace poise {

using Json = nlohmann::ordered_json;

class Field;

/// JSON that a person may have edited: comments are allowed, and every error gives the line.
class JsonDocument {
public:
    /// `firstLine` is where the text starts in the file.
    JsonDocument(const std::string& text, std::filesystem::path file, std::size_t firstLine = 1);

    /// It lives as long as the document.
    Field root() const&;
    Field root() && = delete;

private:
    friend class Field;

    std::filesystem::path file_;
    std::map<std::string, std::size_t> lines_; ///< By place, such as "tracks[2].pan".
    Json json_;
};

/// A value in a document, which knows where it is. Whatever is wrong with it throws an `InputError` that says so.
/// The letter case of keys does not matter.
class Field {
public:
    /// Checks the "format" and "version" that every saved file carries.
    void expectFormat(std::string_view format, int newestVersion) const;

    /// Refuses any other key: a misspelt one would otherwise be ignored in silence.
    void allowOnly(const std::vector<std::string>& keys) const;

    Field operator[](const std::string& key) const;
    std::optional<Field> find(const std::string& key) const; ///< Empty if the key is absent or null.
    std::vector<Field> items() const;
    std::vector<std::pair<std::string, Field>> members() const;

    /// It may be in quotes, and there it may have a decimal comma.
    double number(double lowest, double highest) const;
    std::size_t wholeNumber(std::size_t lowest, std::size_t highest) const;
    bool flag() const;
    std::string text() const;
    std::string word() const; ///< Its text in lower case, without spaces around it.
    const Json& json() const noexcept { return *value_; }

    /// What `parse` makes of its `word`. A `UsageError` from that is given this place.
    template <class Parse>
    auto parsedBy(const Parse& parse) const {
        try {
            return parse(word());
        } catch (const UsageError& error) {
            fail(error.what());
        }
    }

    template <class Choice, std::size_t Count>
    Choice among(const Choices<Choice, Count>& choices) const {
        return parsedBy([&choices](const std::string& name) { return choices.parse(name); });
    }

    [[noreturn]] void fail(std::string_view cause) const;

private:
    friend class JsonDocument;

    Field(const JsonDocument& document, const Json& value, std::string place)
        : document_(&document), value_(&value), place_(std::move(place)) {}

    const Json& object() const;

    const JsonDocument* document_;
    const Json* value_;
    std::string place_;
};

} // namespace poise
