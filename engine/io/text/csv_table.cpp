#include "engine/io/text/csv_table.h"

#include "engine/io/text/table_cells.h"
#include "engine/io/text/text_file.h"
#include "engine/support/errors.h"
#include "engine/support/quantity.h"
#include "engine/support/text.h"

#include <fmt/format.h>

#include <algorithm>

namespace poise {
namespace {

/// Excel's own line "sep=;" says, and otherwise the heading shows.
char separatorOf(std::string_view text) {
    constexpr std::string_view separators = ",;\t";
    text.remove_prefix(std::min(text.find_first_not_of(" \n"), text.size()));
    if (text.starts_with("sep=") && text.size() > 4) return text[4];
    text.remove_prefix(text.rfind('\n', text.find_first_of(separators)) + 1); // Past any title.
    const std::string_view heading = text.substr(0, text.find('\n'));
    return *std::ranges::max_element(separators, {}, [heading](char c) { return std::ranges::count(heading, c); });
}

std::vector<std::string> asHeadings(std::vector<std::string> cells) {
    for (std::string& cell : cells) {
        cell = asciiLower(cell);
        std::ranges::replace(cell, ' ', '_');
    }
    return cells;
}

} // namespace

CsvTable::CsvTable(const std::filesystem::path& path) : path_(path) {
    constexpr std::size_t mostCells = 4'000'000;
    const std::string text = readTableText(path);
    const char separator = separatorOf(text);
    for (CellScanner scanner(text, separator, path); !scanner.done();) {
        Row row{scanner.line(), scanner.nextRow()};
        if (row.cells.empty() || (headings_.empty() && row.cells.size() == 1)) continue; // A title, or "sep=;".
        row.cells = unwrapped(std::move(row.cells), separator, path, row.line);
        if (headings_.empty()) headings_ = asHeadings(row.cells);
        if (asHeadings(row.cells) == headings_) continue;
        rows_.push_back(std::move(row));
        if (const std::size_t count = rows_.back().cells.size(); count > headings_.size())
            fail(rows_.size() - 1, fmt::format("it has {} cells, and the heading has {}", count, headings_.size()));
        if (rows_.size() * headings_.size() > mostCells)
            throw InputError(path, fmt::format("with {} columns, it has more than the {} cells that Poise reads",
                                               headings_.size(), mostCells));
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
    failForLackOf(fmt::format("column \"{}\"", heading));
}

void CsvTable::failForLackOf(std::string_view column, std::string_view advice) const {
    throw InputError(path_,
                     fmt::format("it has no {}, only: {:.200}{}{}", column,
                                 fmt::format("{}", fmt::join(headings_, ", ")), advice.empty() ? "" : "; ", advice));
}

std::optional<double> CsvTable::number(std::size_t row, std::size_t column) const {
    const std::string cell = asciiLower(text(row, column));
    if (cell.empty() || cell == "na" || cell == "n/a" || cell == "nan") return std::nullopt;
    const auto value = readingsOf(cell, Unit::none).decimal;
    if (!value) fail(row, fmt::format("expected a number as {}, not \"{:.40}\"", headings_[column], text(row, column)));
    return value;
}

void CsvTable::fail(std::size_t row, std::string_view cause) const {
    throw InputError(path_, fmt::format("line {}: {}", rows_[row].line, cause));
}

} // namespace poise
