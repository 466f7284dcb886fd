#include "engine/io/text/spectrum_file.h"

#include "engine/io/text/text_file.h"
#include "engine/support/errors.h"
#include "engine/support/text.h"

#include <fmt/format.h>

#include <optional>
#include <sstream>

namespace poise {
namespace {

/// Cells end at a semicolon or tab if the line has one, else at a comma, else at a space.
std::vector<std::string> cellsOf(std::string line) {
    std::erase(line, '"');
    const auto firm = line.find_first_of(";\t");
    const char commaOrSpace = line.find(',') != std::string::npos ? ',' : ' ';
    const char end = firm == std::string::npos ? commaOrSpace : line[firm];
    std::istringstream stream(line);
    std::vector<std::string> cells;
    for (std::string cell; std::getline(stream >> std::ws, cell, end);) {
        cell.erase(cell.find_last_not_of(' ') + 1);
        if (!cell.empty()) cells.push_back(cell);
    }
    return cells;
}

bool namesLevel(std::string_view heading) {
    return std::ranges::any_of(std::array{"db", "spl", "level"}, [lower = asciiLower(heading)](const char* word) {
        return lower.find(word) != std::string::npos;
    });
}

} // namespace

LineSpectrum readSpectrumFile(const std::filesystem::path& path) {
    constexpr std::size_t mostLines = 4000; // The work grows with their square.
    std::string text = readTextFile(path);
    if (text.find('\n') == std::string::npos) std::ranges::replace(text, '\r', '\n');
    std::istringstream stream(text);
    LineSpectrum lines;
    std::size_t number = 0;
    bool levelFirst = false;
    for (std::string line; std::getline(stream, line);) {
        ++number;
        line = line.substr(0, line.find_first_of("#\r"));
        const auto cells = cellsOf(line);
        const auto startsAsNumber = [](const std::string& cell) { return cell.find_first_of("0123456789+-.") == 0; };
        if (cells.empty()) continue;
        if (lines.empty() && std::ranges::none_of(cells, startsAsNumber)) {
            levelFirst = namesLevel(cells.front()) && cells.size() > 1 && !namesLevel(cells.back());
            continue;
        }

        const auto hz = parseNumber(levelFirst ? cells.back() : cells.front());
        const auto db = parseNumber(levelFirst ? cells.front() : cells.back());
        if (cells.size() != 2 || !hz || !db || !(*hz >= 1.0 && *hz <= 24000.0 && *db >= -200.0 && *db <= 160.0))
            throw InputError(
                path,
                fmt::format("line {}: expected a frequency (1 to 24000 Hz) and a level (up to 160 dB SPL), with a "
                            "point for decimals, not \"{:.60}\"",
                            number, line));
        lines.push_back({*hz, *db});
        if (lines.size() > mostLines) throw InputError(path, fmt::format("it has more than {} lines", mostLines));
    }
    if (lines.empty()) throw InputError(path, "it has no lines of frequency and level");
    return lines;
}

} // namespace poise
