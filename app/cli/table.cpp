#include "app/cli/table.h"

#include "app/cli/console.h"

#include <fmt/format.h>

#include <cmath>

namespace poise::cli {

void Table::addRow(std::vector<std::string> cells) {
    for (std::string& cell : cells) cell = printable(cell);
    rows_.push_back(std::move(cells));
}

void Table::leaveOut(std::string_view title) {
    for (std::size_t c = 0; c < columns_.size(); ++c)
        for (auto& row : rows_)
            if (columns_[c].title == title) row[c].clear();
}

std::vector<std::string> Table::lines() const {
    std::vector<std::string> lines(rows_.size() + 1);
    for (std::size_t c = 0; c < columns_.size(); ++c) {
        std::size_t width = 0;
        for (const auto& row : rows_) width = std::max(width, displayWidth(row[c]));
        if (width == 0) continue;
        width = std::max(width, displayWidth(columns_[c].title));

        for (std::size_t line = 0; line < lines.size(); ++line) {
            const std::string& cell = line == 0 ? columns_[c].title : rows_[line - 1][c];
            const std::string padding(width - displayWidth(cell), ' ');
            lines[line] += (columns_[c].align == Align::left ? cell + padding : padding + cell) + "  ";
        }
    }
    for (std::string& line : lines) line.erase(line.find_last_not_of(' ') + 1);
    return lines;
}

void Table::print() const {
    for (const std::string& line : lines()) fmt::print("{}\n", line);
}

void printFigures(const Figures& figures) {
    if (figures.rows.empty()) return;
    std::vector<Table::Column> columns;
    for (const std::string& heading : figures.headings)
        columns.push_back({heading, columns.empty() ? Table::Align::left : Table::Align::right});
    Table table(columns);
    for (const auto& row : figures.rows) table.addRow(row);
    table.print();
}

std::string levelText(std::optional<double> level) {
    return figureText(level, 1);
}

std::string changeText(std::optional<double> change) {
    return (change >= 0.05 ? "+" : "") + levelText(change);
}

} // namespace poise::cli
