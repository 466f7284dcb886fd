#pragma once

#include <filesystem>
#include <string>
#include <vector>

/// What every reader of a table shares: its text, and the cells in that text. A fault throws an `InputError`.
namespace poise {

/// In UTF-8 or Latin-1, with "\n" at the end of each line.
std::string readTableText(const std::filesystem::path& path);

/// Reads the cells of RFC 4180 from such text.
class CellScanner {
public:
    static constexpr std::size_t mostColumns = 16'384; ///< As many as a spreadsheet has.

    /// `path` and `firstLine` are for errors.
    CellScanner(std::string_view text, char separator, const std::filesystem::path& path, std::size_t firstLine = 1)
        : rest_(text), separator_(separator), path_(path), line_(firstLine) {}

    bool done() const noexcept { return rest_.empty(); }
    std::size_t line() const noexcept { return line_; }

    /// Each cell is without the spaces around it, or the apostrophe with which `csvText` guards it. Empty cells at the
    /// end are left out.
    std::vector<std::string> nextRow();

private:
    std::string_view take(std::size_t count);
    std::string quotedPart();

    std::string_view rest_;
    char separator_;
    const std::filesystem::path& path_;
    std::size_t line_;
};

/// A spreadsheet that expects another separator takes a whole row for one cell, and may save it in quotes. This gives
/// the cells within such a cell, and any other row as it is.
std::vector<std::string> unwrapped(std::vector<std::string> cells, char separator, const std::filesystem::path& path,
                                   std::size_t line);

} // namespace poise
