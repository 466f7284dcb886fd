#include "engine/io/text/spectrum_file.h"

#include "engine/io/steady_sound_faults.h"
#include "engine/io/text/spectrum_labels.h"
#include "engine/io/text/table_cells.h"
#include "engine/support/errors.h"
#include "engine/support/quantity.h"
#include "engine/support/text.h"

#include <fmt/format.h>

#include <cctype>
#include <set>

namespace poise {
namespace {

using Cells = std::vector<std::string>;
using Kind = SpectrumLabels::Kind;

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

bool namesLabels(const std::string& heading) {
    const std::string lower = asciiLower(heading);
    return lower == "ear" || lower == "kind" || lower == "type";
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
char separatorIn(const std::string& labelled) {
    if (const auto firm = labelled.find_first_of(";\t"); firm != std::string::npos) return labelled[firm];
    SpectrumLabels labels;
    const std::string line = labels.takeFrom(labelled);
    if (line.find(',') == std::string::npos) return ' ';
    const std::size_t space = line.find(' ');
    if (space == std::string::npos || line[line.find_first_not_of(' ', space)] == ',') return ',';
    const auto isNumber = [](std::string_view part) { return readingsOf(part, Unit::none).decimal.has_value(); };
    if (labels.isNoise() && line.find(", ") == std::string::npos) return ' ';
    if (!isNumber(line.substr(0, space)) || !isNumber(line.substr(space))) return ',';
    // "20 105,5" could be parted at either place. With a separator that it lacks, it is refused.
    return readingsOf(line, Unit::hertz).inThousands ? ';' : ' ';
}

/// A spectrum is often typed by hand, so it needs no heading, and each line has its own separator and may have a
/// comment.
class SpectrumReader {
public:
    SpectrumReader(const std::filesystem::path& path, PlainLines plainLines)
        : path_(path), plainKind_(plainLines == PlainLines::bands ? Kind::band : Kind::tone) {}

    void read(std::string_view whole) {
        ++line_;
        const std::string_view text = whole.substr(0, whole.find('#'));
        if (text.find_first_not_of(" \t\",;") == std::string_view::npos) return requireComment(whole);
        const char separator = separatorIn(trimmed(text));
        const Cells cells = cellsOf(text, separator);
        if (cells.empty()) return;
        SpectrumLabels labels;
        Cells values = cells;
        for (std::string& value : values) value = labels.takeFrom(value);
        if (std::ranges::none_of(cells, startsAsNumber) && (rows_.empty() || cells == heading_)) {
            doubtHeading(whole, cells, labels);
            takeHeading(cells, separator);
        } else if (!takeRow(values, labels, separator)) {
            if (!rows_.empty()) throw InputError(path_, faultIn(whole, labels));
            if (faultUnlessTitle_.empty()) faultUnlessTitle_ = faultIn(whole, labels);
        }
    }

    SteadySound finish(Warnings& warnings) const {
        if (!faultUnlessTitle_.empty()) throw InputError(path_, faultUnlessTitle_);
        if (rows_.empty()) throw InputError(path_, "it has no lines of frequency and level");
        SteadySound sound{.name = path_.string()};
        for (const Row& row : rows_)
            if (const std::string fault = add(row, sound); !fault.empty())
                throw InputError(path_, fmt::format("line {}: {}", row.line, fault));
        if (const std::size_t line = unknownEar_ == 0 && sound.isDiotic() ? earInHeading_ : unknownEar_; line != 0)
            warnings.emplace_back(fmt::format("{}: line {} seems to name an ear, but that has no effect; for one ear, "
                                              "write left or right on each of its lines",
                                              sound.name, line));
        if (skippedLine_ != 0)
            warnings.emplace_back(
                fmt::format("{}: line {} is taken as a title, and left out", sound.name, skippedLine_));
        return sound;
    }

private:
    struct Frequency {
        std::string text;
        NumberReadings hz; ///< Those within the limits, of which there is at least one.
    };

    struct Row {
        std::size_t line;
        Kind kind;
        Ear ear;
        std::vector<Frequency> frequencies; ///< One, or the two edges of a noise.
        double db;
    };

    Cells cellsOf(std::string_view text, char separator) const {
        std::string closed(text);
        if (std::ranges::count(closed, '"') % 2 != 0) std::erase(closed, '"');
        return unwrapped(CellScanner(closed, separator, path_, line_).nextRow(), separator, path_, line_);
    }

    std::string faultIn(std::string_view whole, const SpectrumLabels& labels = {}) const {
        std::string_view expected = "a frequency (1 to 24000 Hz) and a level (up to 160 dB SPL)";
        if (labels.isNoise())
            expected = "two edges (1 to 24000 Hz) and a spectrum level (up to 160 dB), as in \"white 500 1500 40\"";
        if (labels.conflict) expected = "one kind of sound and one of left, right and both";
        const bool startsWithWord =
            !labels.kind && !labels.ear && std::isalpha(static_cast<unsigned char>(whole.front())) != 0;
        return fmt::format(
            "line {}: expected {}, not \"{:.60}\"{}", line_, expected, plainText(whole.substr(0, 240)),
            startsWithWord ? "; the words that a line may have are tone, band, white, pink, left, right and both" : "");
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

    /// A line of words may be a damaged row, or may be meant to give the ear of the rows below it.
    void doubtHeading(std::string_view whole, const Cells& cells, const SpectrumLabels& labels) {
        const std::string_view comment = whole.substr(std::min(whole.find('#'), whole.size()));
        if ((labels.kind || labels.ear) && isFormulaError(comment.substr(0, comment.find_first_of(",;\t\" "))))
            throw InputError(path_, faultIn(whole, labels));
        if (labels.ear.value_or(Ear::both) != Ear::both) earInHeading_ = line_;
        const bool followsHeading =
            std::ranges::any_of(heading_, namesFrequency) && std::ranges::any_of(heading_, namesLevel);
        const bool hasDigits = whole.find_first_of("0123456789") < whole.find('#');
        if (followsHeading && hasDigits && cells != heading_) skippedLine_ = line_;
    }

    void takeHeading(const Cells& cells, char separator) {
        const Cells words = withoutEmpty(cells);
        heading_ = cells;
        const auto first = std::ranges::find_if_not(words, namesLabels);
        levelFirst_ = first != words.end() && namesLevel(*first) && !namesLevel(words.back());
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

    /// The frequencies and then the level, or nothing.
    Cells valuesIn(Cells cells, std::size_t frequencies) const {
        if (columns_ && frequencies == 1 && cells.size() <= heading_.size()) {
            cells.resize(heading_.size());
            return {cells[columns_->first], cells[columns_->second]};
        }
        cells = withoutEmpty(std::move(cells));
        if (cells.size() != frequencies + 1) return {};
        if (levelFirst_) std::rotate(cells.begin(), cells.begin() + 1, cells.end());
        return cells;
    }

    /// Those within the limits. Adds to `marks` the decimal mark that the text shows.
    NumberReadings readingsOfFrequency(const std::string& frequency, char separator, std::set<char>& marks) const {
        const bool hasOwnUnit = mentions(frequency, {"hz", "k"});
        NumberReadings hz = readingsOf(inKilohertz_ && !hasOwnUnit ? frequency + " kHz" : frequency, Unit::hertz);
        if (!hz.inThousands || *hz.inThousands >= 100'000.0) marks.insert(markIn(frequency));
        if (separator == ',' && markIn(frequency) == '.') marks.insert('.');
        for (auto* reading : {&hz.decimal, &hz.inThousands})
            if (*reading && !spectrumLimitsHz.hold(**reading)) reading->reset();
        return hz;
    }

    /// Whatever is left in a column of ears, once the labels are taken, is an ear by some other name.
    void doubtEar(const Cells& cells) {
        for (std::size_t i = 0; columns_ && unknownEar_ == 0 && i < std::min(cells.size(), heading_.size()); ++i)
            if (!cells[i].empty() && asciiLower(heading_[i]) == "ear") unknownEar_ = line_;
    }

    /// The cells are without their labels.
    bool takeRow(const Cells& cells, const SpectrumLabels& labels, char separator) {
        Cells values = valuesIn(cells, labels.isNoise() ? 2 : 1);
        if (values.empty() || labels.conflict) return false;
        std::string level = values.back();
        values.pop_back();
        if (labels.isNoise() && asciiLower(level).ends_with("/hz")) level.resize(level.size() - 3);
        const auto db = parseQuantity(level, {Unit::dbSpl, spectrumLimitsDbSpl});
        if (!db) return false;

        Row row{line_, labels.kind.value_or(plainKind_), labels.ear.value_or(Ear::both), {}, *db};
        std::set marks{markIn(level)};
        for (const std::string& frequency : values) {
            const NumberReadings hz = readingsOfFrequency(frequency, separator, marks);
            if (!hz.decimal && !hz.inThousands) return false;
            row.frequencies.push_back({frequency, hz});
        }
        decimalMarks_.merge(marks);
        rows_.push_back(std::move(row));
        if (rows_.size() > mostSteadyParts)
            throw InputError(path_, fmt::format("it has more than {} lines", mostSteadyParts));
        doubtEar(cells);
        return true;
    }

    /// A point, a comma, or a space for neither.
    static char markIn(std::string_view number) {
        const std::string plain = plainTyping(number);
        const std::size_t at = plain.find_last_of(",.");
        return at == std::string::npos ? ' ' : plain[at];
    }

    /// The file's other numbers may show whether "1.000" has decimals or thousands.
    double hzOf(const Frequency& frequency, std::size_t line) const {
        const auto [decimal, inThousands] = frequency.hz;
        if (!decimal || !inThousands) return decimal ? *decimal : inThousands.value();
        const char mark = markIn(frequency.text);
        if (decimalMarks_.contains('.') != decimalMarks_.contains(','))
            return decimalMarks_.contains(mark) ? *decimal : *inThousands;
        throw InputError(path_, fmt::format("line {}: \"{}\" could mean {} Hz or {} Hz, so write one of those", line,
                                            frequency.text, *decimal, *inThousands));
    }

    /// Returns the row's fault, if it has one.
    std::string add(const Row& row, SteadySound& sound) const {
        const double hz = hzOf(row.frequencies.front(), row.line);
        if (row.kind == Kind::tone) return faultOf(sound.tones.emplace_back(Tone{hz, row.db, row.ear}));
        const auto addTo = [](auto& parts, const auto& part) {
            std::string fault = faultOf(part, parts);
            parts.push_back(part);
            return fault;
        };
        if (row.kind == Kind::band) return addTo(sound.bands, ThirdOctaveBand{hz, row.db, row.ear});
        const auto colour = row.kind == Kind::pink ? NoiseColour::pink : NoiseColour::white;
        return addTo(sound.noises, NoiseBand{colour, hz, hzOf(row.frequencies.back(), row.line), row.db, row.ear});
    }

    const std::filesystem::path& path_;
    Kind plainKind_;
    std::size_t line_ = 0;
    std::size_t earInHeading_ = 0, unknownEar_ = 0; ///< Lines that name an ear in a way that has no effect, or 0.
    std::size_t skippedLine_ = 0;                   ///< One below the heading that has numbers but is no row, or 0.
    Cells heading_;
    bool levelFirst_ = false, inKilohertz_ = false;
    std::optional<std::pair<std::size_t, std::size_t>> columns_; ///< Of frequency and level, among more than two.
    std::string faultUnlessTitle_; ///< A line that is no row was a title, if a heading follows it.
    std::set<char> decimalMarks_;
    std::vector<Row> rows_;
};

} // namespace

SteadySound readSpectrumFile(const std::filesystem::path& path, PlainLines plainLines, Warnings& warnings) {
    const std::string text = readTableText(path);
    SpectrumReader reader(path, plainLines);
    for (std::size_t start = 0, end = 0; start < text.size(); start = end + 1) {
        end = std::min(text.find('\n', start), text.size());
        reader.read(std::string_view(text).substr(start, end - start));
    }
    return reader.finish(warnings);
}

} // namespace poise
