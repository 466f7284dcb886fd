#include "engine/io/text/csv_file.h"

#include "engine/support/errors.h"
#include "engine/support/text.h"

namespace poise {

std::string csvText(std::string_view text) {
    std::string cell = text.find_first_of("=+-@\t\r") == 0 ? "\"'" : "\"";
    for (const char c : text) cell.append(c == '"' ? 2 : 1, c);
    return cell + '"';
}

void checkTableName(const std::filesystem::path& path) {
    if (!path.empty() && asciiLower(path.extension().string()) != ".csv")
        throw UsageError(path.string() + ": it is a table, so end its name in .csv");
}

void CsvFile::addRow(std::string_view row) {
    constexpr std::size_t bufferBytes = 1U << 16U;
    buffer_.append(row) += '\n';
    if (buffer_.size() > bufferBytes) flush();
}

PendingFile CsvFile::finish() && {
    flush();
    return std::move(pending_);
}

void CsvFile::flush() {
    pending_.file().writeAt(written_, std::as_bytes(std::span(buffer_)));
    written_ += buffer_.size();
    buffer_.clear();
}

} // namespace poise
