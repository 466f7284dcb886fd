#pragma once

#include <filesystem>
#include <string>
#include <string_view>
#include <vector>

namespace poise::reaper {

class RppText;

/// A line of a project, such as "VOLPAN 1 0", or a block, such as "<TRACK", with its lines. One that is looked for and
/// not found is empty, and so has none of its fields.
struct Line {
    const RppText* source = nullptr;
    std::string_view text{}; ///< Without its indent and its line end. For a block it is the first line.
    std::string_view key{};
    std::vector<Line> lines{};
    std::string_view closing{}; ///< The ">" of a block.

    explicit operator bool() const noexcept { return source != nullptr; }
    bool isBlock() const noexcept { return text.starts_with('<'); }

    /// The first of its lines that has this key.
    const Line& operator[](std::string_view wanted) const;

    /// Those after its key, without their quotes.
    std::vector<std::string_view> fields() const;

    // Fields count from 1.
    std::string_view word(std::size_t field) const;
    double number(std::size_t field, double otherwise) const;
    std::int64_t whole(std::size_t field, std::int64_t otherwise) const;

    /// The place of one of its fields, with any quotes.
    std::string_view withQuotes(std::string_view field) const;

    double numberIn(std::string_view field) const;
    [[noreturn]] void fail(std::string_view cause) const;
};

/// The text of a REAPER project, and its blocks. Faults are `InputError`s that name the file and the line.
class RppText {
public:
    RppText(std::string text, std::filesystem::path path);
    RppText(const RppText&) = delete;
    RppText& operator=(const RppText&) = delete;
    ~RppText() = default;

    const Line& root() const noexcept { return root_; }
    std::string_view text() const noexcept { return text_; }
    const std::filesystem::path& path() const noexcept { return path_; }

    [[noreturn]] void failAt(std::string_view place, std::string_view cause) const;

private:
    std::string text_;
    std::filesystem::path path_;
    Line root_;
};

/// The first of the three kinds of quote that a text lacks. Zero if it holds them all.
char quoteFor(std::string_view text);

} // namespace poise::reaper
