#include "engine/project/reaper/rpp_text.h"

#include "engine/project/project.h"
#include "engine/support/errors.h"
#include "engine/support/text.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

namespace poise::reaper {
namespace {

constexpr std::string_view space = " \t\r", quotes = "\"'`";

/// Takes the next line from a text, without the white space around it.
std::string_view takeLine(std::string_view& text) {
    std::string_view line = text.substr(0, text.find('\n'));
    text.remove_prefix(std::min(line.size() + 1, text.size()));
    line.remove_prefix(std::min(line.find_first_not_of(space), line.size()));
    return line.substr(0, line.find_last_not_of(space) + 1);
}

std::string_view keyOf(std::string_view line) {
    line.remove_prefix(line.starts_with('<') ? 1 : 0);
    return line.substr(0, line.find_first_of(space));
}

/// Most lines of a large project are MIDI events, notes and the states of plug-ins, which need not be kept.
bool isSetting(std::string_view key) {
    constexpr std::size_t longestKey = 32;
    return key.size() > 1 && key.size() <= longestKey &&
           key.find_first_not_of("ABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_") == std::string_view::npos;
}

} // namespace

const Line& Line::operator[](std::string_view wanted) const {
    static const Line none;
    const auto found = std::ranges::find(lines, wanted, &Line::key);
    return found == lines.end() ? none : *found;
}

std::vector<std::string_view> Line::fields() const {
    std::vector<std::string_view> all;
    std::size_t end = key.size() + (isBlock() ? 1 : 0);
    for (std::size_t start = text.find_first_not_of(space, end); start != std::string_view::npos;
         start = text.find_first_not_of(space, end + 1)) {
        // There are three kinds of quote, and no escapes.
        const bool isQuoted = quotes.find(text[start]) != std::string_view::npos;
        end = std::min(isQuoted ? text.find(text[start], start + 1) : text.find_first_of(space, start), text.size());
        start += isQuoted ? 1 : 0;
        all.push_back(text.substr(start, end - start));
    }
    return all;
}

std::string_view Line::word(std::size_t field) const {
    const auto all = fields();
    return field <= all.size() ? all[field - 1] : std::string_view();
}

std::string_view Line::withQuotes(std::string_view field) const {
    const auto start = static_cast<std::size_t>(field.data() - text.data());
    return quotes.find(text[start - 1]) == std::string_view::npos ? field : text.substr(start - 1, field.size() + 2);
}

double Line::numberIn(std::string_view field) const {
    constexpr double most = 1e10; // Flags have 32 bits.
    const auto value = parseNumber(field);
    if (!value || std::abs(*value) > most)
        fail(fmt::format("{} has \"{}\" where a number should be", key, field.substr(0, 40)));
    return *value;
}

double Line::number(std::size_t field, double otherwise) const {
    const std::string_view written = word(field);
    return written.empty() ? otherwise : numberIn(written);
}

std::int64_t Line::whole(std::size_t field, std::int64_t otherwise) const {
    return static_cast<std::int64_t>(number(field, static_cast<double>(otherwise)));
}

void Line::fail(std::string_view cause) const {
    source->failAt(text, cause);
}

RppText::RppText(std::string text, std::filesystem::path path) : text_(std::move(text)), path_(std::move(path)) {
    constexpr std::string_view byteOrderMark = "\xEF\xBB\xBF";
    std::string_view rest = std::string_view(text_).substr(text_.starts_with(byteOrderMark) ? byteOrderMark.size() : 0);
    std::string_view first;
    while (first.empty() && !rest.empty()) first = takeLine(rest);
    if (!first.starts_with("<REAPER_PROJECT"))
        throw InputError(path_, "it is not a REAPER project, as it does not start with <REAPER_PROJECT");

    root_ = {this, first, keyOf(first)};
    constexpr std::size_t mostSettings = 5'000'000;
    std::size_t settings = 0;
    for (std::vector open{&root_}; !open.empty();) {
        if (rest.empty()) open.back()->fail("this block has no end, so the project is cut short or damaged");
        const std::string_view line = takeLine(rest);
        if (line.starts_with('>')) {
            open.back()->closing = line;
            open.pop_back();
        } else if (line.starts_with('<') || isSetting(keyOf(line))) {
            if (++settings > mostSettings) failAt(line, fmt::format("it has more than {} settings", mostSettings));
            Line& added = open.back()->lines.emplace_back(Line{this, line, keyOf(line)});
            if (added.isBlock()) open.push_back(&added);
            if (open.size() > Project::mostDepth)
                failAt(line, fmt::format("its blocks are nested more than {} deep", Project::mostDepth));
        }
    }
    // A stray ">" would end the project early, and hide the tracks after it.
    if (const std::size_t more = rest.find("<TRACK"); more != std::string_view::npos)
        failAt(rest.substr(more), "there are tracks after the end of the project, so it is damaged");
}

void RppText::failAt(std::string_view place, std::string_view cause) const {
    const auto line = std::count(text().data(), place.data(), '\n') + 1;
    throw InputError(path_, fmt::format("line {}: {}", line, plainText(cause)));
}

char quoteFor(std::string_view text) {
    for (const char quote : quotes)
        if (text.find(quote) == std::string_view::npos) return quote;
    return '\0';
}

} // namespace poise::reaper
