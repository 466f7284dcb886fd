#include "engine/io/text/table_cells.h"

#include "engine/io/text/text_file.h"
#include "engine/support/errors.h"
#include "engine/support/text.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>

namespace poise {
namespace {

std::string replacedAll(std::string_view text, std::string_view from, std::string_view to) {
    std::string result;
    for (std::size_t at = 0; (at = text.find(from)) != std::string_view::npos; text.remove_prefix(at + from.size()))
        result.append(text.substr(0, at)).append(to);
    return result.append(text);
}

} // namespace

std::string readTableText(const std::filesystem::path& path) {
    std::string text = replacedAll(replacedAll(readTextFile(path), "\r\n", "\n"), "\r", "\n");
    if (text.find('\0') != std::string::npos || text.starts_with("PK\3\4"))
        throw InputError(path, "it is not text; a spreadsheet must be saved as CSV");
    return text;
}

std::vector<std::string> CellScanner::nextRow() {
    const std::array ends{separator_, '\n'};
    const std::size_t line = line_;
    std::vector<std::string> cells;
    bool more = true;
    for (std::size_t column = 0; more; ++column) {
        std::string cell = quotedPart();
        cell += take(rest_.find_first_of(ends.data(), 0, ends.size()));
        more = take(1).starts_with(separator_);
        cell = trimmed(replacedAll(plainText(cell), "\u00A0", " "));
        if (cell.empty()) continue;
        if (column >= mostColumns)
            throw InputError(
                path_, fmt::format("line {}: it has more than the {} columns that Poise reads", line, mostColumns));
        cells.resize(column);
        cells.push_back(cell.starts_with('\'') && cell.find_first_of("=+-@") == 1 ? cell.substr(1) : cell);
    }
    return cells;
}

std::string_view CellScanner::take(std::size_t count) {
    const std::string_view taken = rest_.substr(0, count);
    rest_.remove_prefix(taken.size());
    line_ += static_cast<std::size_t>(std::ranges::count(taken, '\n'));
    return taken;
}

std::string CellScanner::quotedPart() {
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

std::vector<std::string> unwrapped(std::vector<std::string> cells, char separator, const std::filesystem::path& path,
                                   std::size_t line) {
    if (cells.size() != 1 || std::ranges::count(cells.front(), '"') % 2 != 0) return cells;
    return CellScanner(cells.front(), separator, path, line).nextRow();
}

} // namespace poise
