#pragma once

#include "engine/io/file.h"

namespace poise {

/// Text as one cell: quoted, and kept from being read as a formula by a spreadsheet.
std::string csvText(std::string_view text);

/// Throws a `UsageError` unless the name is empty or that of a table.
void checkTableName(const std::filesystem::path& path);

/// A CSV file that is written row by row. The file appears when it is finished and committed.
class CsvFile {
public:
    explicit CsvFile(const std::filesystem::path& path) : pending_(path) {}

    bool empty() const noexcept { return written_ == 0 && buffer_.empty(); }
    void addRow(std::string_view row);
    [[nodiscard]] PendingFile finish() &&;

private:
    void flush();

    PendingFile pending_;
    std::string buffer_;
    std::size_t written_ = 0;
};

} // namespace poise
