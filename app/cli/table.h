#pragma once

#include "engine/support/figures.h"

#include <optional>
#include <string>
#include <vector>

namespace poise::cli {

/// Aligned columns on standard output. A column in which no row has anything is left out.
class Table {
public:
    enum class Align { left, right };
    struct Column {
        std::string title;
        Align align = Align::left;
    };

    explicit Table(std::vector<Column> columns) : columns_(std::move(columns)) {}

    void addRow(std::vector<std::string> cells);
    void leaveOut(std::string_view title);

    /// The heading first.
    std::vector<std::string> lines() const;
    void print() const;

private:
    std::vector<Column> columns_;
    std::vector<std::vector<std::string>> rows_;
};

void printFigures(const Figures& figures);

/// To a tenth, as in "-3.6", or a dash if there is none.
std::string levelText(std::optional<double> level);

/// The same with its sign, as in "+3.6".
std::string changeText(std::optional<double> change);

} // namespace poise::cli
