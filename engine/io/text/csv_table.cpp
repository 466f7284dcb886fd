#include "engine/io/text/csv_table.h"

#include "engine/io/text/text_file.h"
#include "engine/support/errors.h"
#include "engine/support/text.h"

#include <fmt/format.h>

#include <algorithm>

namespace poise {
namespace {

std::string replacedAll(std::string_view text, std::string_view from, std::string_view to) {
    std::string result;
    for (std::size_t at = 0; (at = text.find(from)) != std::string_view::npos; text.remove_prefix(at + from.size()))
        result.append(text.substr(0, at)).append(to);
    return result.append(text);
}

/// Excel's own line "sep=;" says, and otherwise the heading shows.
char separatorOf(std::string_view text) {
    constexpr std::string_view separators = ",;\t";
    text.remove_prefix(std::min(text.find_first_not_of(" \n"), text.size()));
    if (text.starts_with("sep=") && text.size() > 4) return text[4];
    text.remove_prefix(text.rfind('\n', text.find_first_of(separators)) + 1); // Past any title.
    const std::string_view heading = text.substr(0, text.find('\n'));
    return *std::ranges::max_element(separators, {}, [heading](char c) { return std::ranges::count(heading, c); });
}

/// Reads the cells of RFC 4180, from text whose lines end in "\n".
class CellScanner {
public:
    CellScanner(std::string_view text, char separator, const std::filesystem::path& path)
        : rest_(text), ends_{separator, '\n'}, path_(path) {}

    bool done() const noexcept { return rest_.empty(); }
    std::size_t line() const noexcept { return line_; }

    std::vector<std::string> nextRow() {
        std::vector<std::string> cells;
        for (bool more = true; more;) {
            std::string cell = quotedPart();
            cell += take(rest_.find_first_of(ends_));
            more = take(1) == ends_.substr(0, 1);
            cell = trimmed(replacedAll(plainText(cell), "\u00A0", " "));
            cells.push_back(cell.starts_with('\'') && cell.find_first_of("=+-@") == 1 ? cell.substr(1) : cell);
        }
        return cells;
    }

private:
    std::string_view take(std::size_t count) {
        const std::string_view taken = rest_.substr(0, count);
        rest_.remove_prefix(taken.size());
        line_ += static_cast<std::size_t>(std::ranges::count(taken, '\n'));
        return taken;
    }

    std::string quotedPart() {
        take(rest_.find_first_not_of(' '));
        std::string text;
        while (rest_.starts_with('"')) {
            const std::size_t close = rest_.find('"', 1);
            if (close == std::string_view::npos)
                throw InputError(path_, fmt::format("line {}: a quotation mark is never closed", line_));
            text += take(close + 1).substr(1, close - 1);
            if (rest_.starts_with('"')) text += '"';
        }
        return text;
    }

    std::string_view rest_;
    std::string ends_;
    const std::filesystem::path& path_;
    std::size_t line_ = 1;
};

std::vector<std::string> asHeadings(std::vector<std::string> cells) {
    for (std::string& cell : cells) cell = replacedAll(asciiLower(cell), " ", "_");
    return cells;
}

} // namespace

CsvTable::CsvTable(const std::filesystem::path& path) : path_(path) {
    const std::string text = replacedAll(replacedAll(readTextFile(path), "\r\n", "\n"), "\r", "\n");
    if (text.find('\0') != std::string::npos || text.starts_with("PK\3\4"))
        throw InputError(path, "it is not text; a spreadsheet must be saved as CSV");
    const char separator = separatorOf(text);
    for (CellScanner scanner(text, separator, path); !scanner.done();) {
        Row row{scanner.line(), scanner.nextRow()};
        while (!row.cells.empty() && row.cells.back().empty()) row.cells.pop_back();
        if (row.cells.empty() || (headings_.empty() && row.cells.size() == 1)) continue; // A title, or "sep=;".
        // A spreadsheet that expects another separator takes a whole row for one cell, and may save it in quotes.
        if (const std::string whole = row.cells.front();
            row.cells.size() == 1 && std::ranges::count(whole, '"') % 2 == 0)
            row.cells = CellScanner(whole, separator, path).nextRow();
        if (headings_.empty()) headings_ = asHeadings(row.cells);
        if (asHeadings(row.cells) == headings_) continue;
        rows_.push_back(std::move(row));
        if (const std::size_t count = rows_.back().cells.size(); count > headings_.size())
            fail(rows_.size() - 1, fmt::format("it has {} cells, and the heading has {}", count, headings_.size()));
        rows_.back().cells.resize(headings_.size());
    }
    if (headings_.empty())
        throw InputError(path, trimmed(text).empty() ? "it is empty" : "it has no row of column headings");
    if (!isUtf8(text))
        warnings_.push_back(path.string() + ": it is read as Latin-1; if names look wrong, save it as CSV UTF-8");
}

std::optional<std::size_t> CsvTable::findColumn(std::string_view heading) const {
    const auto found = std::ranges::find(headings_, heading);
    return found == headings_.end() ? std::nullopt : std::optional(static_cast<std::size_t>(found - headings_.begin()));
}

std::size_t CsvTable::column(std::string_view heading) const {
    if (const auto found = findColumn(heading)) return *found;
    throw InputError(path_, fmt::format("it has no column \"{}\", only: {:.200}", heading,
                                        fmt::format("{}", fmt::join(headings_, ", "))));
}

std::optional<double> CsvTable::number(std::size_t row, std::size_t column) const {
    const std::string cell = asciiLower(text(row, column));
    if (cell.empty() || cell == "na" || cell == "n/a" || cell == "nan") return std::nullopt;
    const auto value = parseNumber(replacedAll(replacedAll(cell, ",", "."), "\u2212", "-"));
    if (!value) fail(row, fmt::format("expected a number as {}, not \"{:.40}\"", headings_[column], text(row, column)));
    return value;
}

void CsvTable::fail(std::size_t row, std::string_view cause) const {
    throw InputError(path_, fmt::format("line {}: {}", rows_[row].line, cause));
}

} // namespace poise
