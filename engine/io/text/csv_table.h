#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

namespace poise {

/// A table as programs and spreadsheets save it: in any common encoding, parted by commas, semicolons or tabs, and with
/// decimal points or commas. Whatever is wrong with it throws an `InputError` that gives the line.
class CsvTable {
public:
    explicit CsvTable(const std::filesystem::path& path);

    const std::filesystem::path& path() const noexcept { return path_; }

    /// Titles, empty rows and repeats of the heading, are not counted.
    std::size_t rows() const noexcept { return rows_.size(); }

    /// In lower case, with "_" for a space.
    const std::vector<std::string>& headings() const noexcept { return headings_; }

    std::optional<std::size_t> findColumn(std::string_view heading) const;
    std::size_t column(std::string_view heading) const;

    /// Without the spaces around it, or the apostrophe with which `csvText` guards it.
    const std::string& text(std::size_t row, std::size_t column) const { return rows_[row].cells[column]; }

    /// Empty for an empty cell, or one such as NA.
    std::optional<double> number(std::size_t row, std::size_t column) const;

    const std::vector<std::string>& warnings() const noexcept { return warnings_; }

    [[noreturn]] void fail(std::size_t row, std::string_view cause) const;

    /// Says that it has no such column, and lists those that it has.
    [[noreturn]] void failForLackOf(std::string_view column, std::string_view advice = {}) const;

private:
    struct Row {
        std::size_t line;
        std::vector<std::string> cells;
    };

    std::filesystem::path path_;
    std::vector<std::string> headings_, warnings_;
    std::vector<Row> rows_;
};

} // namespace poise
