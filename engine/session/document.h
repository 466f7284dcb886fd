#pragma once

#include <nlohmann/json.hpp>

#include <filesystem>
#include <initializer_list>
#include <optional>
#include <span>
#include <string>
#include <vector>

namespace poise {

using Json = nlohmann::ordered_json;

/// Parses JSON that a person may have edited: comments are allowed, and an error gives the line.
Json parseDocument(std::string_view text, const std::filesystem::path& file);

/// A value in a document, which knows where it is. Whatever is wrong with it throws an `InputError` that says so.
class Field {
public:
    Field(const Json& value, std::filesystem::path file, std::string place = {})
        : value_(&value), file_(std::move(file)), place_(std::move(place)) {}

    /// Checks the "format" and "version" that every saved file carries.
    void expectFormat(std::string_view format, int newestVersion) const;

    /// Refuses any other key: a misspelt one would otherwise be ignored in silence.
    void allowOnly(std::initializer_list<std::string> keys) const;

    Field operator[](const std::string& key) const;
    std::optional<Field> find(const std::string& key) const; ///< Empty if the key is absent or null.
    std::vector<Field> items() const;
    std::vector<std::pair<std::string, Field>> members() const;

    double number(double lowest, double highest) const;
    std::string text() const;
    const Json& json() const noexcept { return *value_; }

    [[noreturn]] void fail(std::string_view cause) const;

private:
    const Json& object() const;
    Field member(const std::string& key, const Json& value) const;

    const Json* value_;
    std::filesystem::path file_;
    std::string place_;
};

} // namespace poise
