#include "engine/listening/analysis/answers.h"
#include "engine/listening/manifest.h"
#include "engine/listening/running/journal.h"
#include "engine/listening/running/listener_progress.h"

#include <fmt/format.h>

#include <set>

namespace poise::listening {
namespace {

void takeRatings(const std::string& listener, const Field& record, Answers& answers) {
    const Trial& trial = *std::ranges::find(answers.test->trials, record["trial"].text(), &Trial::name);
    const auto comment = record.find("comment");
    const auto ratings = record["ratings"].items();
    for (const Stimulus& stimulus : trial.stimuli) {
        const auto found =
            std::ranges::find(ratings, stimulus.name, [](const Field& rating) { return rating["condition"].text(); });
        if (found == ratings.end()) record.fail(fmt::format("it has no rating of \"{}\"", stimulus.name));
        answers.ratings.push_back({listener, trial.name, stimulus.name, stimulus.purpose,
                                   (*found)["score"].number(0.0, 100.0), comment ? comment->text() : ""});
    }
}

void takeMatch(const std::string& listener, const Field& record, Answers& answers) {
    Match match{listener, record["fixed"].text(), record["variable"].text()};
    if (const auto db = record.find("match_db")) {
        match.db = db->number(-2.0 * widestMatchDb, 2.0 * widestMatchDb);
        answers.matches.push_back(match);
    } else if (record.json().contains("match_db")) {
        answers.warnings.emplace_back(fmt::format("{}: a staircase of {} against {} did not settle, and is left out",
                                                  listener, match.variable, match.fixed));
    }
}

/// Results from two servers may have been put together, so a name may be taken.
std::string claimName(const Listener& listener, std::set<std::string>& taken) {
    std::string name = fmt::format("L{}{}", listener.number, listener.code.empty() ? "" : " " + listener.code);
    while (!taken.insert(name).second) name += "'";
    return name;
}

} // namespace

Answers answersInFolder(const std::filesystem::path& folder) {
    Answers answers;
    const Test& test = answers.test.emplace(loadTest(folder));
    answers.title = test.title;
    answers.files = {manifestIn(folder), folder / "plan.json"};
    std::set<std::string> keys;
    std::set<std::string> names;
    for (const auto& file : journalFilesOf(test)) {
        answers.files.push_back(file);
        std::optional<ListenerProgress> progress;
        std::string name;
        const auto journal = Journal::read(test, file, [&](const Listener& listener, const Field& record) {
            if (keys.contains(listener.key)) return;
            if (!progress) {
                progress.emplace(test, listener.number);
                name = claimName(listener, names);
            }
            progress->advance(record);
            if (progress->step() > 1) (test.method == Method::rating ? takeRatings : takeMatch)(name, record, answers);
        });
        if (journal && !keys.insert(journal->listener().key).second)
            answers.warnings.emplace_back(file.string() + ": it repeats an earlier file's listener, and is left out");
        if (progress && !progress->done())
            answers.warnings.emplace_back(name + " has not finished; the answers so far are counted");
    }
    if (answers.ratings.empty() && answers.matches.empty())
        throw InputError(folder, "nobody has answered yet; run the test with poise listen serve");
    return answers;
}

} // namespace poise::listening
