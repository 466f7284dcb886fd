#include "engine/listening/answers/anonymous_listeners.h"
#include "engine/listening/answers/table_columns.h"

#include <fmt/format.h>

namespace poise::listening {
namespace {

using Columns = std::vector<std::size_t>;

/// Reads one table. Each kind of table first finds its own columns, so that the rest are known to be details.
class AnswerTable {
public:
    AnswerTable(const std::filesystem::path& file, TableReading& reading)
        : table_(file), columns_(table_, reading.columns), reading_(reading) {
        answers_.title = file.stem().string();
        answers_.files = {file};
        answers_.warnings.assign(table_.warnings().begin(), table_.warnings().end());
    }

    Answers read() && {
        if (columns_.has("match_db"))
            readMatches();
        else if (columns_.has("choice_answer"))
            readPairs("choice_reference", "choice_non_reference", "choice_answer", Method::abx);
        else if (columns_.has("a") && columns_.has("b") && (columns_.has("correct") || columns_.has("choice")))
            columns_.has("correct") ? readPairs("a", "b", "correct", Method::abx)
                                    : readPairs("a", "b", "choice", Method::ab);
        else if (columns_.has("rating_non_reference_score"))
            readDifferenceGrades();
        else if (columns_.has("position_x") || columns_.has("position_outerright_x") ||
                 columns_.has("position_center_x"))
            throw InputError(
                table_.path(),
                "it holds the positions from one of webMUSHRA's spatial pages, which Poise does not analyse");
        else
            readRatings();
        if (answers_.ratings.empty() && answers_.pairs.empty() && answers_.matches.empty())
            throw InputError(table_.path(), "it holds no answers");
        std::ranges::copy(columns_.warnings(), std::back_inserter(answers_.warnings));
        warnOfMissingValueCode();
        if (unanswered_ > 0)
            answers_.warnings.emplace_back(fmt::format("rows with no score are left out: {}", unanswered_));
        return std::move(answers_);
    }

private:
    std::string nameIn(std::size_t row, const Columns& columns) const {
        std::string name;
        for (const std::size_t column : columns) {
            const std::string& text = table_.text(row, column);
            const std::string& heading = table_.headings()[column];
            if (text.empty()) table_.fail(row, fmt::format("its {} is empty", heading));
            if (constexpr std::size_t mostBytes = 255; text.size() > mostBytes)
                table_.fail(row,
                            fmt::format("its {} is longer than the {} bytes that a name may have", heading, mostBytes));
            name.append(name.empty() ? "" : " ").append(text);
        }
        return name;
    }

    std::optional<double> scoreIn(std::size_t row, std::size_t column) {
        const auto score = table_.number(row, column);
        if (!score) ++unanswered_;
        if (score && (*score > 100.0 || *score < (answers_.scale ? answers_.scale->lowest : -100.0)))
            table_.fail(row, fmt::format("a score of {} is off the scale", *score));
        return score;
    }

    /// Such as 99 among scores from 1 to 5.
    void warnOfMissingValueCode() {
        std::map<double, std::size_t> far;
        for (const Rating& rating : answers_.ratings)
            if (std::abs(rating.score) > 10.0) ++far[rating.score];
        if (far.size() == 1 && 5 * far.begin()->second <= answers_.ratings.size())
            answers_.warnings.emplace_back(fmt::format("{}: a score of {:g} is far from all the others, and is "
                                                       "counted; if it stands for no answer, empty those cells",
                                                       table_.path().string(), far.begin()->first));
    }

    /// What each row has, whatever its kind. `subject` has the columns that say what was judged.
    std::vector<Answer> commonParts(const Columns& subject) {
        const Columns trial = isMatching(answers_.method) ? Columns{} : columns_.find(ColumnRole::trial);
        const bool canDoWithout = columns_.isFromWebMushra() || reading_.hasSeveral;
        const Columns listener =
            canDoWithout ? columns_.find(ColumnRole::listener) : columns_.require(ColumnRole::listener);
        const auto comment = columns_.take({"rating_comment", "choice_comment", "comment", "comments"});
        const auto excluded = columns_.take({"excluded"});
        const Columns details = columns_.rest();
        for (const std::size_t column : details) answers_.detailNames.push_back(headingOfDetail(column));

        const auto phase = table_.findColumn("phase");
        std::vector<Answer> parts;
        std::vector<std::pair<std::string, std::string>> subjects;
        for (std::size_t row = 0; row < table_.rows(); ++row) {
            Answer& answer = parts.emplace_back(
                Answer{listener.empty() ? plainText(table_.path().stem().string()) : nameIn(row, listener),
                       trial.empty() ? "All" : nameIn(row, trial), comment ? table_.text(row, *comment) : ""});
            for (const std::size_t column : details) answer.details.push_back(table_.text(row, column));
            answer.isCounted = !cellIsOneOf(row, phase, {"practice", "training"});
            answer.isMarkedExcluded = cellIsOneOf(row, excluded, {"true", "1", "yes"});
            noteAttention(row, answer.listener);
            if (listener.empty() && columns_.isFromWebMushra())
                subjects.emplace_back(answer.trial, nameIn(row, subject));
        }
        const auto names = anonymousListeners(table_, subjects, reading_, answers_.warnings);
        for (std::size_t row = 0; row < names.size(); ++row) parts[row].listener = names[row];
        return parts;
    }

    bool cellIsOneOf(std::size_t row, std::optional<std::size_t> column,
                     std::initializer_list<std::string_view> words) const {
        return column && std::ranges::count(words, asciiLower(table_.text(row, *column))) > 0;
    }

    std::string headingOfDetail(std::size_t column) const {
        const std::string& heading = table_.headings()[column];
        const bool isTaken = heading.empty() || table_.findColumn(heading) != column;
        return isTaken ? fmt::format("column_{}", column + 1) : heading;
    }

    void noteAttention(std::size_t row, const std::string& listener) {
        if (!attentionColumns_[0] || !attentionColumns_[1]) return;
        const auto countIn = [&](std::size_t i) {
            return static_cast<std::size_t>(
                std::clamp(table_.number(row, *attentionColumns_[i]).value_or(0.0), 0.0, 1000.0));
        };
        if (countIn(0) > 0) answers_.attention[listener] = {countIn(0), countIn(1)};
    }

    template <class Choice, std::size_t Count>
    Choice choiceIn(std::size_t row, std::size_t column, const Choices<Choice, Count>& choices) const {
        try {
            return choices.parse(asciiLower(table_.text(row, column)));
        } catch (const UsageError& error) {
            table_.fail(row, error.what());
        }
    }

    void findMethodAndScale() {
        if (columns_.has("rating_stimulus") && reading_.columns.score.empty()) answers_.scale.emplace();
        // Only its name tells webMUSHRA's file for single stimuli from that for several.
        if (columns_.isFromWebMushra() && asciiLower(answers_.title).starts_with("lss")) answers_.method = Method::mos;
        if (columns_.has("stimuli_rating2") && reading_.columns.score.empty())
            answers_.warnings.emplace_back(table_.path().string() +
                                               ": it has scores on several scales, and only the first is analysed",
                                           "for another, add --columns score=stimuli_rating2");
        const bool isFromPoise = columns_.isFromPoise() && table_.rows() > 0;
        if (const auto method = isFromPoise ? columns_.take({"method"}) : std::nullopt) {
            answers_.method = choiceIn(0, *method, methods);
            if (!isScoring(answers_.method)) table_.fail(0, "that method gives no scores");
        }
    }

    /// In webMUSHRA's files, a column of that name would be a question.
    std::optional<std::size_t> purposeColumn() {
        if (columns_.isFromWebMushra()) return std::nullopt;
        return columns_.take({"purpose"});
    }

    /// With several columns of scores, each is a condition.
    void readRatings() {
        findMethodAndScale();
        const Columns scores = columns_.require(ColumnRole::score);
        const Columns condition = scores.size() > 1 ? Columns{} : columns_.require(ColumnRole::condition);
        const auto purpose = purposeColumn();
        const std::vector<Answer> parts = commonParts(condition);
        std::map<std::string, Purpose> byName;
        for (std::size_t row = 0; row < parts.size(); ++row) {
            for (const std::size_t column : scores) {
                Rating rating{parts[row], condition.empty() ? table_.headings()[column] : nameIn(row, condition)};
                if (!byName.contains(rating.condition)) byName[rating.condition] = purposeByUsualName(rating.condition);
                rating.purpose = byName[rating.condition];
                if (purpose && !table_.text(row, *purpose).empty()) rating.purpose = choiceIn(row, *purpose, purposes);
                const auto score = scoreIn(row, column);
                rating.score = score.value_or(0.0);
                if (score) answers_.ratings.push_back(std::move(rating));
            }
        }
    }

    void readDifferenceGrades() {
        answers_.method = Method::bs1116;
        const Columns condition{columns_.require("rating_non_reference")};
        const std::vector<Answer> parts = commonParts(condition);
        for (std::size_t row = 0; row < parts.size(); ++row) {
            const auto own = scoreIn(row, table_.column("rating_non_reference_score"));
            const auto reference = own ? scoreIn(row, table_.column("rating_reference_score")) : std::nullopt;
            if (reference)
                answers_.ratings.push_back(
                    {parts[row], nameIn(row, condition), Purpose::system, differenceGrade(*own, *reference)});
        }
    }

    std::optional<bool> outcomeIn(std::size_t row, std::size_t column, const PairAnswer& pair) const {
        const std::string& text = table_.text(row, column);
        const auto isOneOf = [&](std::initializer_list<std::string_view> words) {
            return cellIsOneOf(row, column, words);
        };
        if (answers_.method == Method::ab && (text == pair.a || text == pair.b)) return text == pair.a;
        if (answers_.method == Method::ab && isOneOf({"a", "b"})) return isOneOf({"a"});
        if (answers_.method == Method::abx && isOneOf({"correct", "true", "1", "yes"})) return true;
        if (answers_.method == Method::abx && isOneOf({"incorrect", "false", "0", "no"})) return false;
        if (isOneOf({"", "undecided", "unknown", "tie", "na"})) return std::nullopt;
        table_.fail(row, fmt::format("expected {} as {}, not \"{:.40}\"",
                                     answers_.method == Method::ab ? "one of the two conditions" : "true or false",
                                     table_.headings()[column], text));
    }

    void readPairs(std::string_view first, std::string_view second, std::string_view outcome, Method method) {
        answers_.method = method;
        const Columns pair{columns_.require(first), columns_.require(second)};
        const std::size_t outcomes = columns_.require(outcome);
        const std::vector<Answer> parts = commonParts(pair);
        for (std::size_t row = 0; row < parts.size(); ++row) {
            PairAnswer& answer =
                answers_.pairs.emplace_back(PairAnswer{parts[row], nameIn(row, {pair[0]}), nameIn(row, {pair[1]})});
            answer.isHit = outcomeIn(row, outcomes, answer);
        }
    }

    void readMatches() {
        answers_.method = Method::adjustment;
        const Columns pair{columns_.require("fixed"), columns_.require("variable")};
        const std::size_t levels = columns_.require("match_db");
        const std::vector<Answer> parts = commonParts(pair);
        for (std::size_t row = 0; row < parts.size(); ++row) {
            const auto db = table_.number(row, levels);
            if (!db || std::abs(*db) > 200.0) table_.fail(row, "expected a match_db from -200 to 200");
            answers_.matches.push_back({parts[row], nameIn(row, {pair[0]}), nameIn(row, {pair[1]}), *db});
        }
    }

    CsvTable table_;
    TableColumns columns_;
    TableReading& reading_;
    std::array<std::optional<std::size_t>, 2> attentionColumns_{table_.findColumn("attention_checks"),
                                                                table_.findColumn("attention_failures")};
    Answers answers_;
    std::size_t unanswered_ = 0;
};

} // namespace

Answers answersInTable(const std::filesystem::path& file, TableReading& reading) {
    return AnswerTable(file, reading).read();
}

} // namespace poise::listening
