#pragma once

#include "engine/listening/test.h"
#include "engine/support/warning.h"

namespace poise::listening {

struct Answer {
    std::string listener, trial{}, comment{};
    std::vector<std::string> details{}; ///< All else that was recorded, by `Answers::detailNames`. It may be shorter.
    bool isCounted = true;              ///< Practice is not, nor is a trial that the user leaves out.
    bool isMarkedExcluded = false;      ///< By its table. The analysis decides that anew.
};

/// Under BS.1116 the score is the condition's grade less the hidden reference's.
struct Rating : Answer {
    std::string condition{};
    Purpose purpose = Purpose::system;
    double score = 0.0;
};

/// An answer to ABX or to A/B.
struct PairAnswer : Answer {
    std::string a{}, b{};
    std::optional<bool> isHit{}; ///< Whether X was told rightly, or whether `a` was chosen. Empty for a tie.
};

/// The gain of the variable sound, less that of the fixed one, at which a listener found them equally loud.
struct Match : Answer {
    std::string fixed{}, variable{};
    double db = 0.0;
};

struct AttentionResult {
    std::size_t checks = 0, failures = 0;
};

/// The answers to one test. Only the list that suits the method has any.
struct Answers {
    std::string title;
    Method method = Method::rating;
    std::optional<Scale> scale{}; ///< Empty if only the scores can tell.
    std::vector<Rating> ratings{};
    std::vector<PairAnswer> pairs{};
    std::vector<Match> matches{};
    std::vector<std::string> detailNames{};
    std::map<std::string, AttentionResult> attention{}; ///< By listener.
    std::size_t screenedOut = 0;                        ///< How many failed the headphone check.
    std::vector<std::string> excludedTrials{};          ///< Those that the user leaves out.
    std::optional<Test> test{};                         ///< If they were read from one.
    std::vector<std::filesystem::path> files{};
    Warnings warnings{};

    /// Its place in `detailNames`, to which it is added if need be.
    std::size_t detailCalled(const std::string& name) {
        const auto place = static_cast<std::size_t>(std::ranges::find(detailNames, name) - detailNames.begin());
        if (place == detailNames.size()) detailNames.push_back(name);
        return place;
    }

    void setDetail(Answer& answer, const std::string& name, std::string value) {
        const std::size_t place = detailCalled(name);
        answer.details.resize(std::max(answer.details.size(), place + 1));
        answer.details[place] = std::move(value);
    }
};

/// Calls `visit` with each answer, of whatever kind.
template <class AnyAnswers, class Visit>
void forEachAnswer(AnyAnswers& answers, const Visit& visit) {
    for (auto& answer : answers.ratings) visit(answer);
    for (auto& answer : answers.pairs) visit(answer);
    for (auto& answer : answers.matches) visit(answer);
}

/// The user's word on which columns of a table hold what. Each may name several, joined by "+".
struct ColumnChoices {
    std::string listener{}, trial{}, condition{}, score{};

    /// From such as "listener=Subject,score=MOS". Throws a `UsageError`.
    static ColumnChoices parse(const std::string& text);
    bool empty() const noexcept { return listener.empty() && trial.empty() && condition.empty() && score.empty(); }
};

/// From test folders and tables of one method, together.
Answers readAnswers(std::span<const std::filesystem::path> inputs, const ColumnChoices& columns);

} // namespace poise::listening
