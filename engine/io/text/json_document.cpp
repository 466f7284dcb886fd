#include "engine/io/text/json_document.h"

#include "engine/io/text/json_advice.h"
#include "engine/support/errors.h"
#include "engine/support/text.h"

#include <fmt/format.h>

#include <set>
#include <sstream>

namespace poise {
namespace {

std::string placeOfMember(const std::string& parent, const std::string& key) {
    return parent.empty() ? key : parent + "." + key;
}

std::string placeOfItem(const std::string& parent, std::size_t index) {
    return fmt::format("{}[{}]", parent, index);
}

/// Follows the parser, to note the line on which each value stands.
class LineNoter {
public:
    LineNoter(const std::string& text, const std::filesystem::path& file, std::size_t firstLine,
              std::map<std::string, std::size_t>& lines)
        : stream(text), text_(text), file_(file), lines_(lines), line_(firstLine) {}

    /// That of the last byte read.
    std::size_t line() {
        const auto read = static_cast<std::size_t>(stream.rdbuf()->pubseekoff(0, std::ios::cur, std::ios::in));
        for (; counted_ + 1 < read; ++counted_)
            if (text_[counted_] == '\n' || (text_[counted_] == '\r' && text_[counted_ + 1] != '\n')) ++line_;
        return line_;
    }

    void note(Json::parse_event_t event, const Json& parsed) {
        using Event = Json::parse_event_t;

        if (event == Event::object_end || event == Event::array_end) return open_.pop_back();
        if (event == Event::key) {
            if (!open_.back().keys.insert(parsed.get<std::string>()).second) fail(parsed.dump() + " is given twice");
            place_ = placeOfMember(open_.back().place, parsed.get<std::string>());
        } else if (!open_.empty() && open_.back().items) {
            place_ = placeOfItem(open_.back().place, (*open_.back().items)++);
        }
        lines_.try_emplace(place_, line());
        requireBearableSize();
        if (event == Event::object_start) open_.push_back({place_});
        if (event == Event::array_start) open_.push_back({place_, 0});
    }

    [[noreturn]] void fail(std::string_view cause) {
        throw InputError(file_, fmt::format("line {}: {}", line(), cause));
    }

    std::istringstream stream;

private:
    struct Bracket {
        std::string place;
        std::optional<std::size_t> items{}; ///< So far, if it is a list.
        std::set<std::string> keys{};
    };

    /// The parser's time grows with the square of a list's length or an object's.
    void requireBearableSize() {
        constexpr std::size_t deepest = 32;
        constexpr std::size_t mostKeys = 5'000;
        constexpr std::size_t mostItems = 20'000;
        constexpr std::size_t mostNoteBytes = 200U << 20U;
        constexpr std::size_t bytesForEachValue = 100;
        noteBytes_ += place_.size() + bytesForEachValue;
        if (noteBytes_ > mostNoteBytes) fail("it holds too many values");
        if (open_.size() > deepest) fail(fmt::format("it is nested too deeply; Poise reads {} levels", deepest));
        if (open_.empty()) return;
        if (open_.back().keys.size() > mostKeys)
            fail(fmt::format("there are more than {} settings in one {{ }}", mostKeys));
        if (open_.back().items > mostItems) fail(fmt::format("there are more than {} items in one list", mostItems));
    }

    const std::string& text_;
    const std::filesystem::path& file_;
    std::map<std::string, std::size_t>& lines_;
    std::vector<Bracket> open_;
    std::string place_;
    std::size_t counted_ = 0, noteBytes_ = 0, line_;
};

std::optional<double> numberIn(const Json& value) {
    if (value.is_number()) return value.get<double>();
    if (!value.is_string()) return std::nullopt;
    std::string text = trimmed(value.get<std::string>());
    std::ranges::replace(text, ',', '.'); // No setting is so large that a comma could mark thousands.
    return parseNumber(text);
}

} // namespace

JsonDocument::JsonDocument(const std::string& text, std::filesystem::path file, std::size_t firstLine)
    : file_(std::move(file)) {
    LineNoter noter(text, file_, firstLine, lines_);
    const auto note = [&noter](int, Json::parse_event_t event, const Json& parsed) {
        noter.note(event, parsed);
        return true;
    };
    try {
        json_ = Json::parse(noter.stream, note, /*allow_exceptions=*/true, /*ignore_comments=*/true);
    } catch (const Json::parse_error& error) {
        const std::string_view message = error.what(); // "[json.exception...] parse error at line 3, column 9: ..."
        const std::string_view advice = adviceOnJson(text, error.byte);
        noter.fail(advice.empty() ? fmt::format("it is not valid JSON ({})", message.substr(message.find(": ") + 2))
                                  : std::string(advice));
    } catch (const Json::out_of_range&) {
        noter.fail("a number is too large");
    }
}

Field JsonDocument::root() const& {
    return {*this, json_, ""};
}

void Field::expectFormat(std::string_view format, int newestVersion) const {
    const auto stated = value_->is_object() ? find("format") : std::nullopt;
    if (!stated || !stated->json().is_string() || stated->word() != format)
        stated.value_or(*this).fail(fmt::format(R"(it lacks the line "format": "{}")", format));
    const Field version = (*this)["version"];
    if (version.number(1, 1e6) > newestVersion)
        version.fail(fmt::format("it has format version {}, and this Poise reads up to {}; update Poise",
                                 version.number(1, 1e6), newestVersion));
}

void Field::allowOnly(const std::vector<std::string>& keys) const {
    std::set<std::string> seen;
    for (const auto& [key, field] : members()) {
        if (std::ranges::count(keys, asciiLower(key)) == 0) field.fail(unknownName("setting", key, keys));
        if (!seen.insert(asciiLower(key)).second) field.fail("it is given twice");
    }
}

Field Field::operator[](const std::string& key) const {
    auto found = find(key);
    if (!found) fail(fmt::format("\"{}\" is missing", key));
    return *found;
}

std::optional<Field> Field::find(const std::string& key) const {
    for (const auto& entry : object().items())
        if (asciiLower(entry.key()) == key && !entry.value().is_null())
            return Field(*document_, entry.value(), placeOfMember(place_, entry.key()));
    return std::nullopt;
}

std::vector<Field> Field::items() const {
    if (!value_->is_array()) fail("expected a list in [ ]");
    std::vector<Field> all;
    for (const Json& item : *value_) all.push_back({*document_, item, placeOfItem(place_, all.size())});
    return all;
}

std::vector<std::pair<std::string, Field>> Field::members() const {
    std::vector<std::pair<std::string, Field>> all;
    for (const auto& entry : object().items())
        all.emplace_back(entry.key(), Field(*document_, entry.value(), placeOfMember(place_, entry.key())));
    return all;
}

double Field::number(double lowest, double highest) const {
    const auto value = numberIn(*value_);
    if (!value || *value < lowest || *value > highest)
        fail(fmt::format("expected a number from {} to {}, not {:.40}", lowest, highest, value_->dump()));
    return *value;
}

std::size_t Field::wholeNumber(std::size_t lowest, std::size_t highest) const {
    const double value = number(static_cast<double>(lowest), static_cast<double>(highest));
    if (value != std::floor(value)) fail("expected a whole number");
    return static_cast<std::size_t>(value);
}

bool Field::flag() const {
    const std::string word = asciiLower(value_->is_string() ? text() : value_->dump());
    if (word != "true" && word != "false") fail("expected true or false");
    return word == "true";
}

std::string Field::text() const {
    if (!value_->is_string()) fail(fmt::format("expected text in quotes, not {:.40}", value_->dump()));
    return value_->get<std::string>();
}

std::string Field::word() const {
    return asciiLower(trimmed(text()));
}

void Field::fail(std::string_view cause) const {
    throw InputError(document_->file_, fmt::format("line {}{}{}: {}", document_->lines_.at(place_),
                                                   place_.empty() ? "" : ", at ", place_, cause));
}

const Json& Field::object() const {
    if (!value_->is_object()) fail("expected settings in { }");
    return *value_;
}

} // namespace poise
