#include "engine/io/text/csv_table.h"
#include "engine/listening/analysis/answer_limits.h"

#include <fmt/format.h>

#include <set>

namespace poise::listening {
namespace {

struct RatingColumns {
    std::string_view listener, trial, condition, score, comment;
};

constexpr RatingColumns mushraColumns{"session_uuid", "trial_id", "rating_stimulus", "rating_score", "rating_comment"};
constexpr RatingColumns likertColumns{"", "trial_id", "stimuli", "stimuli_rating", "comment"};
constexpr RatingColumns tidyColumns{"listener", "trial", "condition", "score", "comment"};

const std::string& requiredText(const CsvTable& table, std::size_t row, std::string_view heading) {
    const std::string& text = table.text(row, table.column(heading));
    if (text.empty()) table.fail(row, fmt::format("its {} is empty", heading));
    if (constexpr std::size_t mostBytes = 255; text.size() > mostBytes)
        table.fail(row, fmt::format("its {} is longer than the {} bytes that a name may have", heading, mostBytes));
    return text;
}

/// lms.csv has no column for the listener, but each row holds their questionnaire. Those who filled it in alike can be
/// told apart only while each one's rows stand together.
class LikertListeners {
public:
    const std::string& nameFor(const CsvTable& table, std::size_t row, const Rating& rating) {
        constexpr std::array ownHeadings{"session_test_id", "trial_id",    "stimuli",
                                         "stimuli_rating",  "rating_time", "comment"};
        std::string form;
        for (std::size_t i = 0; i < table.headings().size(); ++i)
            if (!table.text(row, i).empty() && std::ranges::count(ownHeadings, table.headings()[i]) == 0)
                form.append(form.empty() ? "" : " ").append(table.text(row, i));
        Person& person = people_[form];
        if (person.rated.contains({rating.trial, rating.condition})) {
            if (person.rated.size() < ratingsInTest(table))
                table.fail(row, fmt::format("several listeners gave the code \"{}\", and their rows are mixed up; keep "
                                            "webMUSHRA's order, or give each a code of their own",
                                            form));
            person = {};
        }
        if (person.name.empty()) person.name = trimmed(fmt::format("L{} {:.1000}", ++count_, form));
        person.rated.emplace(rating.trial, rating.condition);
        return person.name;
    }

private:
    using Rated = std::set<std::pair<std::string, std::string>>;
    struct Person {
        std::string name;
        Rated rated;
    };

    std::size_t ratingsInTest(const CsvTable& table) {
        for (; scanned_ < table.rows(); ++scanned_)
            all_.emplace(table.text(scanned_, table.column("trial_id")), table.text(scanned_, table.column("stimuli")));
        return all_.size();
    }

    std::map<std::string, Person> people_;
    Rated all_;
    std::size_t count_ = 0, scanned_ = 0;
};

Purpose purposeIn(const CsvTable& table, std::size_t row, const std::string& condition) {
    const auto column = table.findColumn("purpose");
    if (!column || table.text(row, *column).empty()) return purposeByName(condition);
    try {
        return purposes.parse(asciiLower(table.text(row, *column)));
    } catch (const UsageError& error) {
        table.fail(row, error.what());
    }
}

void readRatings(const CsvTable& table, const RatingColumns& columns, Answers& answers) {
    LikertListeners likert;
    std::size_t unrated = 0;
    const auto comment = table.findColumn(columns.comment);
    for (std::size_t row = 0; row < table.rows(); ++row) {
        Rating rating{"", requiredText(table, row, columns.trial), requiredText(table, row, columns.condition)};
        rating.listener =
            columns.listener.empty() ? likert.nameFor(table, row, rating) : requiredText(table, row, columns.listener);
        rating.purpose = purposeIn(table, row, rating.condition);
        if (comment) rating.comment = table.text(row, *comment);
        const auto score = table.number(row, table.column(columns.score));
        if (!score) {
            ++unrated;
            continue;
        }
        if (std::abs(*score) > 100.0 || (*score < 0.0 && &columns == &mushraColumns))
            table.fail(row, fmt::format("a score of {} is off the scale", *score));
        rating.score = *score;
        answers.ratings.push_back(rating);
    }
    if (unrated > 0) answers.warnings.emplace_back(fmt::format("rows with no score are left out: {}", unrated));
}

void readMatches(const CsvTable& table, Answers& answers) {
    for (std::size_t row = 0; row < table.rows(); ++row) {
        const auto db = table.number(row, table.column("match_db"));
        if (!db || std::abs(*db) > 200.0) table.fail(row, "expected a match_db from -200 to 200");
        answers.matches.push_back({requiredText(table, row, "listener"), requiredText(table, row, "fixed"),
                                   requiredText(table, row, "variable"), *db});
    }
}

} // namespace

Answers answersInTable(const std::filesystem::path& file) {
    const CsvTable table(file);
    Answers answers;
    answers.title = file.stem().string();
    answers.files = {file};
    answers.warnings.assign(table.warnings().begin(), table.warnings().end());
    if (table.findColumn("match_db"))
        readMatches(table, answers);
    else if (table.findColumn(likertColumns.score))
        readRatings(table, likertColumns, answers);
    else
        readRatings(table, table.findColumn(tidyColumns.score) ? tidyColumns : mushraColumns, answers);
    if (answers.ratings.empty() && answers.matches.empty()) throw InputError(file, "it holds no answers");
    requireWithinLimits(answers, file);
    return answers;
}

} // namespace poise::listening
