#include "engine/io/text/spectrum_file.h"

#include "engine/io/text/table_cells.h"
#include "engine/support/errors.h"
#include "engine/support/quantity.h"
#include "engine/support/text.h"

#include <fmt/format.h>

#include <set>

namespace poise {
namespace {

using Cells = std::vector<std::string>;

constexpr Limits spectrumLimitsHz{1.0, 24'000.0};
constexpr Limits spectrumLimitsDbSpl{-200.0, 160.0};

bool mentions(std::string_view heading, std::initializer_list<std::string_view> words) {
    const std::string lower = asciiLower(heading);
    return std::ranges::any_of(words,
                               [&lower](std::string_view word) { return lower.find(word) != std::string::npos; });
}

bool namesLevel(std::string_view heading) {
    return mentions(heading, {"db", "spl", "level"});
}

bool namesFrequency(std::string_view heading) {
    return mentions(heading, {"hz", "freq"});
}

bool startsAsNumber(std::string_view cell) {
    return plainTyping(cell).find_first_of("0123456789+-.") == 0;
}

/// What a spreadsheet saves for a formula that has failed, in any language: "#DIV/0!", "#NAME?", "#N/A" and the like.
bool isFormulaError(std::string_view cell) {
    if (!cell.starts_with('#') || cell.find_first_of(" abcdefghijklmnopqrstuvwxyz") != std::string_view::npos)
        return false;
    return cell.ends_with('!') || cell.ends_with('?') || cell.starts_with("#N/") || cell == "#NV" || cell == "#Н/Д";
}

Cells withoutEmpty(Cells cells) {
    std::erase(cells, "");
    return cells;
}

/// A semicolon or tab if the line has one. Else a comma, unless it is the decimal comma of a line like "100 60,5".
char separatorIn(const std::string& line) {
    if (const auto firm = line.find_first_of(";\t"); firm != std::string::npos) return line[firm];
    if (line.find(',') == std::string::npos) return ' ';
    const std::size_t space = line.find(' ');
    if (space == std::string::npos || line[line.find_first_not_of(' ', space)] == ',') return ',';
    const auto isNumber = [](std::string_view part) { return readingsOf(part, Unit::none).decimal.has_value(); };
    if (!isNumber(line.substr(0, space)) || !isNumber(line.substr(space))) return ',';
    // "20 105,5" could be parted at either place. With a separator that it lacks, it is refused.
    return readingsOf(line, Unit::hertz).inThousands ? ';' : ' ';
}

/// A spectrum is often typed by hand, so it needs no heading, and each line has its own separator and may have a
/// comment.
class SpectrumReader {
public:
    explicit SpectrumReader(const std::filesystem::path& path) : path_(path) {}

    void read(std::string_view whole) {
        ++line_;
        const std::string_view text = whole.substr(0, whole.find('#'));
        if (text.find_first_not_of(" \t\",;") == std::string_view::npos) return requireComment(whole);
        const char separator = separatorIn(trimmed(text));
        const Cells cells = cellsOf(text, separator);
        if (cells.empty()) return;
        if (std::ranges::none_of(cells, startsAsNumber) && (rows_.empty() || cells == heading_)) {
            takeHeading(cells, separator);
        } else if (!takeRow(cells, separator)) {
            if (!rows_.empty()) throw InputError(path_, faultIn(whole));
            if (faultUnlessTitle_.empty()) faultUnlessTitle_ = faultIn(whole);
        }
    }

    LineSpectrum finish() const {
        if (!faultUnlessTitle_.empty()) throw InputError(path_, faultUnlessTitle_);
        if (rows_.empty()) throw InputError(path_, "it has no lines of frequency and level");
        LineSpectrum lines;
        for (const Row& row : rows_) lines.push_back({hzOf(row), row.dbSpl});
        return lines;
    }

private:
    struct Row {
        std::size_t line;
        std::string frequency;
        NumberReadings hz; ///< Those within the limits, of which there is at least one.
        double dbSpl;
    };

    Cells cellsOf(std::string_view text, char separator) const {
        std::string closed(text);
        if (std::ranges::count(closed, '"') % 2 != 0) std::erase(closed, '"');
        return unwrapped(CellScanner(closed, separator, path_, line_).nextRow(), separator, path_, line_);
    }

    std::string faultIn(std::string_view whole) const {
        return fmt::format(
            "line {}: expected a frequency (1 to 24000 Hz) and a level (up to 160 dB SPL), not \"{:.60}\"", line_,
            plainText(whole.substr(0, 240)));
    }

    void requireComment(std::string_view whole) const {
        constexpr std::size_t enough = 80;
        if (whole.find('#') == std::string_view::npos) return;
        std::string start(whole.substr(0, enough));
        std::erase(start, '"');
        const Cells cells = withoutEmpty(splitAt(",;\t ", start));
        if (cells.size() > 1 && isFormulaError(cells[0]) && (isFormulaError(cells[1]) || startsAsNumber(cells[1])))
            throw InputError(path_, faultIn(whole));
    }

    void takeHeading(const Cells& cells, char separator) {
        const Cells words = withoutEmpty(cells);
        heading_ = cells;
        levelFirst_ = namesLevel(words.front()) && !namesLevel(words.back());
        columns_.reset();
        const auto frequency = std::ranges::find_if(cells, namesFrequency);
        const auto level = std::ranges::find_if(cells, namesLevel);
        if (frequency == cells.end()) return;
        inKilohertz_ = std::ranges::any_of(cells, [](const std::string& cell) {
            return mentions(cell, {"khz"}) && cell.find_first_of("0123456789") == std::string::npos;
        });
        if (level == cells.end()) return;
        faultUnlessTitle_.clear();
        if (separator != ' ' && words.size() + (cells.front().empty() ? 1 : 0) > 2 && frequency != level &&
            std::ranges::count_if(cells, namesFrequency) == 1 && std::ranges::count_if(cells, namesLevel) == 1)
            columns_.emplace(frequency - cells.begin(), level - cells.begin());
    }

    /// The frequency and the level, or empty texts.
    std::pair<std::string, std::string> valuesIn(Cells cells) const {
        if (columns_ && cells.size() <= heading_.size()) {
            cells.resize(heading_.size());
            return {cells[columns_->first], cells[columns_->second]};
        }
        cells = withoutEmpty(std::move(cells));
        if (cells.size() != 2) return {};
        return {cells[levelFirst_ ? 1 : 0], cells[levelFirst_ ? 0 : 1]};
    }

    bool takeRow(const Cells& cells, char separator) {
        constexpr std::size_t mostLines = 4000; // The work grows with their square.
        const auto [frequency, level] = valuesIn(cells);
        const bool hasOwnUnit = mentions(frequency, {"hz", "k"});
        NumberReadings hz = readingsOf(inKilohertz_ && !hasOwnUnit ? frequency + " kHz" : frequency, Unit::hertz);
        const bool showsDecimalMark = !hz.inThousands || *hz.inThousands >= 100'000.0;
        for (auto* reading : {&hz.decimal, &hz.inThousands})
            if (*reading && !spectrumLimitsHz.hold(**reading)) reading->reset();
        const auto dbSpl = parseQuantity(level, {Unit::dbSpl, spectrumLimitsDbSpl});
        if (!dbSpl || !(hz.decimal || hz.inThousands)) return false;

        decimalMarks_.insert(markIn(level));
        if (showsDecimalMark) decimalMarks_.insert(markIn(frequency));
        if (separator == ',' && markIn(frequency) == '.') decimalMarks_.insert('.');
        rows_.push_back({line_, frequency, hz, *dbSpl});
        if (rows_.size() > mostLines) throw InputError(path_, fmt::format("it has more than {} lines", mostLines));
        return true;
    }

    /// A point, a comma, or a space for neither.
    static char markIn(std::string_view number) {
        const std::string plain = plainTyping(number);
        const std::size_t at = plain.find_last_of(",.");
        return at == std::string::npos ? ' ' : plain[at];
    }

    /// The file's other numbers may show whether "1.000" has decimals or thousands.
    double hzOf(const Row& row) const {
        const auto [decimal, inThousands] = row.hz;
        if (!decimal || !inThousands) return decimal ? *decimal : inThousands.value();
        const char mark = markIn(row.frequency);
        if (decimalMarks_.contains('.') != decimalMarks_.contains(','))
            return decimalMarks_.contains(mark) ? *decimal : *inThousands;
        throw InputError(path_, fmt::format("line {}: \"{}\" could mean {} Hz or {} Hz, so write one of those",
                                            row.line, row.frequency, *decimal, *inThousands));
    }

    const std::filesystem::path& path_;
    std::size_t line_ = 0;
    Cells heading_;
    bool levelFirst_ = false, inKilohertz_ = false;
    std::optional<std::pair<std::size_t, std::size_t>> columns_; ///< Of frequency and level, among more than two.
    std::string faultUnlessTitle_; ///< A line that is no row was a title, if a heading follows it.
    std::set<char> decimalMarks_;
    std::vector<Row> rows_;
};

} // namespace

LineSpectrum readSpectrumFile(const std::filesystem::path& path) {
    const std::string text = readTableText(path);
    SpectrumReader reader(path);
    for (std::size_t start = 0, end = 0; start < text.size(); start = end + 1) {
        end = std::min(text.find('\n', start), text.size());
        reader.read(std::string_view(text).substr(start, end - start));
    }
    return reader.finish();
}

} // namespace poise
