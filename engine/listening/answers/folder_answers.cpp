#include "engine/listening/answers/sources.h"
#include "engine/listening/manifest.h"
#include "engine/listening/running/journal.h"
#include "engine/listening/running/listener_progress.h"

#include <fmt/format.h>

namespace poise::listening {
namespace {

std::string detailText(const Json& value) {
    if (value.is_number()) return fmt::format("{}", value.get<double>());
    if (value.is_string()) return value.get<std::string>();
    return value.is_null() ? "" : value.dump();
}

/// Replays one listener's journal, and adds their answers.
class JournalReading {
public:
    JournalReading(const Listener& listener, std::string name, Answers& answers)
        : answers_(answers), test_(*answers.test), progress_(test_, listener.number), name_(std::move(name)),
          facts_(listener.details.begin(), listener.details.end()) {
        facts_.emplace(facts_.begin(), "code", listener.code);
    }

    const std::string& name() const noexcept { return name_; }
    const ListenerProgress& progress() const noexcept { return progress_; }
    bool hasAnswers() const noexcept { return pages_ > 0; }

    void take(const Field& record) {
        const bool isSubset = progress_.awaitsSubset();
        const Phase phase = progress_.phase();
        progress_.advance(record);
        if (phase == Phase::firstQuestions || phase == Phase::lastQuestions)
            for (const Field& reply : record["replies"].items())
                facts_.emplace_back("q_" + reply["question"].text(),
                                    reply.find("reply") ? detailText(reply["reply"].json()) : "");
        if (isSubset || (phase != Phase::practice && phase != Phase::trials)) return;

        const Answer common = commonPart(record, phase);
        if (isMatching(test_.method))
            takeMatch(record, {common});
        else if (isChoosing(test_.method))
            takePair(record, {common});
        else
            takeRatings(record, common);
    }

    /// Only now is all known that goes on each of the listener's rows.
    void finish() {
        facts_.insert(facts_.begin(),
                      {{"volume_db", detailText(progress_.volumeDb())}, {"finished", detailText(progress_.done())}});
        if (test_.protocol.checksHeadphones)
            facts_.emplace_back("headphone_score", std::to_string(progress_.headphoneCheck().rightAnswers()));
        if (const CheckProcedure& checks = progress_.attentionChecks(); checks.total() > 0) {
            const AttentionResult result =
                answers_.attention[name_] = {checks.total(), checks.finished() - checks.rightAnswers()};
            facts_.emplace_back("attention_checks", std::to_string(result.checks));
            facts_.emplace_back("attention_failures", std::to_string(result.failures));
        }
        forEachAnswer(own_, [this](Answer& answer) {
            for (const auto& [name, value] : facts_) answers_.setDetail(answer, name, value);
        });
        std::ranges::move(own_.ratings, std::back_inserter(answers_.ratings));
        std::ranges::move(own_.pairs, std::back_inserter(answers_.pairs));
        std::ranges::move(own_.matches, std::back_inserter(answers_.matches));
    }

private:
    void copyDetails(const Field& record, std::initializer_list<const char*> keys, Answer& answer) {
        for (const char* key : keys)
            if (const auto value = record.find(key)) answers_.setDetail(answer, key, detailText(value->json()));
    }

    Answer commonPart(const Field& record, Phase phase) {
        const auto textOf = [&record](const char* key) { return record.find(key) ? record[key].text() : ""; };
        Answer answer{name_, textOf("trial"), textOf("comment"), {}, phase == Phase::trials};
        answers_.setDetail(answer, "phase", answer.isCounted ? "test" : "practice");
        answers_.setDetail(answer, "order", std::to_string(++(answer.isCounted ? pages_ : practicePages_)));
        copyDetails(record, {"seconds", "time"}, answer);
        return answer;
    }

    /// In the order of the trial's conditions. The procedure has checked the names.
    void takeRatings(const Field& record, const Answer& common) {
        const Trial& trial = *std::ranges::find(test_.trials, common.trial, &Trial::name);
        const auto given = record["ratings"].items();
        const auto scoreAt = [&](std::size_t i) {
            return given[i]["score"].number(test_.protocol.scale.lowest, test_.protocol.scale.highest);
        };
        std::vector<std::string> shown(given.size());
        std::ranges::transform(given, shown.begin(), [](const Field& rating) { return rating["condition"].text(); });
        for (const Stimulus& stimulus : trial.stimuli) {
            const auto place = static_cast<std::size_t>(std::ranges::find(shown, stimulus.name) - shown.begin());
            if (place == shown.size() || (test_.method == Method::bs1116 && &stimulus == trial.reference())) continue;
            Rating& rating = own_.ratings.emplace_back(Rating{common, stimulus.name, stimulus.purpose, scoreAt(place)});
            if (shown.size() > 1) answers_.setDetail(rating, "position", std::to_string(place + 1));
            if (test_.method != Method::bs1116) continue;
            answers_.setDetail(rating, "condition_grade", detailText(rating.score));
            answers_.setDetail(rating, "reference_grade", detailText(scoreAt(1 - place)));
            rating.score = differenceGrade(rating.score, scoreAt(1 - place));
        }
    }

    void takePair(const Field& record, PairAnswer pair) {
        pair.a = record["a"].text();
        pair.b = record["b"].text();
        if (const auto choice = record.find("choice"))
            pair.isHit = choice->text() == record[test_.method == Method::abx ? "x" : "a"].text();
        if (test_.method == Method::abx) copyDetails(record, {"x", "choice"}, pair);
        own_.pairs.push_back(std::move(pair));
    }

    void takeMatch(const Field& record, Match match) {
        match.fixed = record["fixed"].text();
        match.variable = record["variable"].text();
        if (const auto db = record.find("match_db")) {
            match.db = db->number(-2.0 * widestMatchDb, 2.0 * widestMatchDb);
            copyDetails(record, {"fixed_db", "start_db", "variable_db", "run"}, match);
            own_.matches.push_back(std::move(match));
        } else if (record.json().contains("match_db")) {
            answers_.warnings.emplace_back(
                fmt::format("{}: a staircase of {} against {} did not settle, and is left out", name_, match.variable,
                            match.fixed));
        }
    }

    Answers& answers_;
    const Test& test_;
    ListenerProgress progress_;
    std::string name_;
    std::vector<std::pair<std::string, std::string>> facts_;
    Answers own_;
    std::size_t pages_ = 0, practicePages_ = 0;
};

/// Results from two servers may have been put together, so a name may be taken.
std::string claimName(const Listener& listener, std::set<std::string>& taken) {
    std::string name = fmt::format("L{}{}", listener.number, listener.code.empty() ? "" : " " + listener.code);
    while (!taken.insert(name).second) name += "'";
    return name;
}

/// The listeners who gave fewer answers than the plan asks for, or more.
struct Irregulars {
    std::vector<std::string> unfinished, absent, screenedOut;
    std::map<std::string, std::size_t> timesOfCode;

    void add(const JournalReading& reading, const std::string& code) {
        if (reading.progress().isScreenedOut())
            screenedOut.push_back(reading.name());
        else if (!reading.progress().done())
            (reading.hasAnswers() ? unfinished : absent).push_back(reading.name());
        if (reading.hasAnswers() && !code.empty()) ++timesOfCode[code];
    }

    void warn(Warnings& warnings) const {
        const auto say = [&warnings](const std::vector<std::string>& names, std::string_view what) {
            if (!names.empty())
                warnings.emplace_back(
                    fmt::format("{} {} {}", shortQuotedList(names), names.size() == 1 ? "has" : "have", what));
        };
        say(unfinished, "not finished; the answers so far are counted");
        say(absent, "not answered any trial");
        say(screenedOut, "failed the headphone check, and answered no trial");
        std::vector<std::string> repeated;
        for (const auto& [code, times] : timesOfCode)
            if (times > 1) repeated.push_back(code);
        say(repeated, "been given as a code more than once; each time is counted as another listener");
    }
};

} // namespace

Answers answersInFolder(const std::filesystem::path& folder) {
    Answers answers;
    const Test& test = answers.test.emplace(loadTest(folder));
    answers.title = test.title;
    answers.method = test.method;
    answers.scale = test.protocol.scale;
    answers.files = {manifestIn(folder), folder / "plan.json"};
    std::set<std::string> keys;
    std::set<std::string> names;
    Irregulars irregulars;
    for (const auto& file : journalFilesOf(test)) {
        answers.files.push_back(file);
        std::optional<JournalReading> reading;
        const auto journal = Journal::read(test, file, [&](const Listener& listener, const Field& record) {
            if (keys.contains(listener.key)) return;
            if (!reading) reading.emplace(listener, claimName(listener, names), answers);
            reading->take(record);
        });
        if (!journal) continue;
        if (!keys.insert(journal->listener().key).second) {
            answers.warnings.emplace_back(file.string() + ": it repeats an earlier file's listener, and is left out");
            continue;
        }
        if (!reading) reading.emplace(journal->listener(), claimName(journal->listener(), names), answers);
        reading->finish();
        irregulars.add(*reading, journal->listener().code);
    }
    irregulars.warn(answers.warnings);
    answers.screenedOut = irregulars.screenedOut.size();
    bool hasAnswers = false;
    forEachAnswer(answers, [&hasAnswers](const Answer& answer) { hasAnswers = hasAnswers || answer.isCounted; });
    if (!hasAnswers && answers.screenedOut > 0)
        throw InputError(folder, fmt::format("nobody has answered a trial yet, and {} failed the headphone check",
                                             countText(answers.screenedOut, "listener")));
    if (!hasAnswers) throw InputError(folder, "nobody has answered yet; run the test with poise listen serve");
    return answers;
}

} // namespace poise::listening
