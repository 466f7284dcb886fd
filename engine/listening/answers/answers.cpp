#include "engine/listening/answers/answer_limits.h"
#include "engine/listening/answers/sources.h"
#include "engine/listening/manifest.h"

#include <fmt/format.h>

namespace poise::listening {
namespace {

namespace fs = std::filesystem;

/// By listener, then by trial and what was judged in it: the values that they gave, in order.
using AnswerValues = std::map<std::string, std::map<std::string, std::vector<double>>>;

double valueOf(const Rating& rating) {
    return rating.score;
}

double valueOf(const PairAnswer& pair) {
    return pair.isHit ? static_cast<double>(*pair.isHit) : 0.5;
}

double valueOf(const Match& match) {
    return match.db;
}

void addValues(const Answers& answers, AnswerValues& values) {
    forEachAnswer(answers, [&values](const auto& answer) {
        values[answer.listener][answer.trial + '\n' + subjectOf(answer)].push_back(valueOf(answer));
    });
}

void dropListeners(const std::set<std::string>& names, Answers& answers) {
    const auto isDropped = [&names](const Answer& answer) { return names.contains(answer.listener); };
    std::erase_if(answers.ratings, isDropped);
    std::erase_if(answers.pairs, isDropped);
    std::erase_if(answers.matches, isDropped);
}

/// A name in two inputs is one listener's, who may have taken the test in parts, unless both have answers to the same
/// thing. Then the later input is a copy, or else it has listeners of its own with the same names.
void tellListenersApart(const AnswerValues& earlier, const fs::path& input, Answers& answers) {
    AnswerValues own;
    addValues(answers, own);
    std::set<std::string> shared;
    std::set<std::string> copies;
    bool overlaps = false;
    for (const auto& [listener, values] : own) {
        const auto before = earlier.find(listener);
        if (before == earlier.end()) continue;
        shared.insert(listener);
        if (std::ranges::includes(before->second, values)) copies.insert(listener);
        for (const auto& value : values) overlaps = overlaps || before->second.contains(value.first);
    }
    if (!overlaps) return;
    const std::string names = shortQuotedList(std::vector(shared.begin(), shared.end()));
    if (copies == shared) {
        answers.warnings.emplace_back(
            fmt::format("{}: it repeats the answers of {}, which are counted once", input.string(), names));
        return dropListeners(copies, answers);
    }
    answers.warnings.emplace_back(fmt::format(
        "{}: an earlier file has other answers of {} to the same trials, so these are taken as other listeners",
        input.string(), names));
    const std::string suffix = fmt::format(" ({})", plainText(input.string()));
    forEachAnswer(answers, [&](Answer& answer) { answer.listener += shared.contains(answer.listener) ? suffix : ""; });
    for (const std::string& name : shared)
        if (const auto result = answers.attention.extract(name)) answers.attention[name + suffix] = result.mapped();
}

void requireSameKind(const Answers& all, const Answers& more, const fs::path& input) {
    const auto kindOf = [](Method method) { return isMatching(method) ? Method::adjustment : method; };
    if (kindOf(more.method) != kindOf(all.method))
        throw InputError(input,
                         fmt::format("its method is {}, and that of the files before it is {}; analyse them apart",
                                     methods.nameOf(more.method), methods.nameOf(all.method)));
    const auto endsOf = [](const Answers& answers) { return std::pair(answers.scale->lowest, answers.scale->highest); };
    if (all.scale && more.scale && endsOf(all) != endsOf(more))
        throw InputError(input, "its scale is not that of the files before it; analyse them apart");
}

/// A table does not state its scale. `highest` is the highest score of the inputs so far, and takes in this one's.
void warnOfOtherScale(std::optional<double>& highest, Answers& more, const fs::path& input) {
    if (more.ratings.empty()) return;
    const double own = std::ranges::max_element(more.ratings, {}, &Rating::score)->score;
    const double before = highest.value_or(own);
    highest = std::max(before, own);
    if ((before > 10.0) != (own > 10.0))
        more.warnings.emplace_back(fmt::format("{}: its scores reach {:g}, and those of the files before it reach "
                                               "{:g}; if their scales differ, analyse them apart",
                                               input.string(), own, before));
}

void append(Answers more, const fs::path& input, Answers& all) {
    std::vector<std::size_t> places;
    for (const std::string& name : more.detailNames) places.push_back(all.detailCalled(name));
    forEachAnswer(more, [&](Answer& answer) {
        std::vector<std::string> details(all.detailNames.size());
        for (std::size_t i = 0; i < answer.details.size(); ++i) details[places[i]] = std::move(answer.details[i]);
        answer.details = std::move(details);
        all.setDetail(answer, "source", plainText(input.string()));
    });
    std::ranges::move(more.ratings, std::back_inserter(all.ratings));
    std::ranges::move(more.pairs, std::back_inserter(all.pairs));
    std::ranges::move(more.matches, std::back_inserter(all.matches));
    std::ranges::move(more.files, std::back_inserter(all.files));
    std::ranges::move(more.warnings, std::back_inserter(all.warnings));
    all.attention.merge(more.attention);
    all.screenedOut += more.screenedOut;
    if (!all.scale) all.scale = more.scale;
}

/// The plan of one test says nothing of answers that came from elsewhere.
bool haveSamePlan(const Answers& a, const Answers& b) {
    return a.test && b.test && identityOf(*a.test) == identityOf(*b.test);
}

bool isFolder(const fs::path& input) {
    return is_directory(input);
}

Answers answersIn(const fs::path& input, TableReading& reading) {
    return isFolder(input) ? answersInFolder(input) : answersInTable(input, reading);
}

Answers joinedAnswers(std::span<const fs::path> inputs, TableReading& reading) {
    Answers all;
    AnswerValues earlier;
    std::optional<double> highestScore;
    for (const fs::path& input : inputs) {
        Answers more = answersIn(input, reading);
        if (&input == inputs.data()) all = {.title = more.title, .method = more.method, .test = more.test};
        requireSameKind(all, more, input);
        warnOfOtherScale(highestScore, more, input);
        if (!haveSamePlan(all, more)) all.test.reset();
        tellListenersApart(earlier, input, more);
        addValues(more, earlier);
        append(std::move(more), input, all);
    }
    return all;
}

} // namespace

Answers readAnswers(std::span<const fs::path> inputs, const ColumnChoices& columns) {
    if (!columns.empty() && std::ranges::all_of(inputs, isFolder))
        throw UsageError("--columns is for a table, not for a test's folder");
    TableReading reading{columns, inputs.size() > 1};
    Answers all = inputs.size() == 1 ? answersIn(inputs.front(), reading) : joinedAnswers(inputs, reading);
    if (!all.test) {
        mergeSpellings(all);
        requireWithinLimits(all, inputs.back());
    }
    return all;
}

} // namespace poise::listening
