#include "engine/listening/answers/anonymous_listeners.h"

#include <fmt/format.h>

namespace poise::listening {
namespace {

/// By trial.
using Judged = std::map<std::string, std::set<std::string>>;

struct AnonymousListener {
    std::string name;
    Judged judged;
};

std::string questionnaireIn(const CsvTable& table, std::size_t row) {
    std::string form;
    for (std::size_t i = 0; i < table.headings().size(); ++i) {
        const std::string& heading = table.headings()[i];
        const bool isWebMushras = heading == "session_test_id" || heading == "trial_id" || heading == "comment" ||
                                  heading.starts_with("rating_") || heading.starts_with("choice_") ||
                                  heading.starts_with("stimuli");
        // A column with no heading holds the row numbers that R and pandas add.
        if (!isWebMushras && !heading.empty() && !table.text(row, i).empty())
            form.append(form.empty() ? "" : " ").append(table.text(row, i));
    }
    return form;
}

/// In a table that has been sorted, a row is repeated before that.
bool couldHaveFinished(const AnonymousListener& listener, const Judged& all) {
    const auto isWhole = [&all](const auto& trial) { return trial.second.size() == all.at(trial.first).size(); };
    return listener.judged.size() >= std::min<std::size_t>(all.size(), 2) &&
           std::ranges::all_of(listener.judged, isWhole);
}

} // namespace

std::vector<std::string> anonymousListeners(const CsvTable& table,
                                            std::span<const std::pair<std::string, std::string>> subjects,
                                            TableReading& reading, Warnings& warnings) {
    Judged all;
    for (const auto& [trial, subject] : subjects) all[trial].insert(subject);
    std::map<std::string, AnonymousListener> byForm;
    std::vector<std::string> names;
    std::size_t alike = 0;
    for (std::size_t row = 0; row < subjects.size(); ++row) {
        const auto& [trial, subject] = subjects[row];
        const std::string form = questionnaireIn(table, row);
        AnonymousListener& listener = byForm[form];
        if (!listener.judged[trial].insert(subject).second) {
            if (!couldHaveFinished(listener, all))
                table.fail(row,
                           fmt::format("several listeners gave the code \"{:.80}\", and their rows are mixed up; keep "
                                       "webMUSHRA's order, or give each a code of their own",
                                       form));
            listener = {"", {{trial, {subject}}}};
            ++alike;
        }
        if (listener.name.empty()) listener.name = trimmed(fmt::format("L{} {:.40}", ++reading.anonymousCount, form));
        names.push_back(listener.name);
    }
    if (alike > 0)
        warnings.emplace_back(
            fmt::format("{}: it does not name its listeners, and their questionnaires are not all different, "
                        "so a new listener is taken to start where a rating is repeated",
                        table.path().string()),
            "if a column names them, give it with --columns listener=HEADING");
    return names;
}

} // namespace poise::listening
