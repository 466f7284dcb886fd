#include "engine/listening/answers/sources.h"

#include <fmt/format.h>

namespace poise::listening {
namespace {

/// `forEachUse` calls its argument with each use of such a name, and with a function that gives the rest of its answer.
template <class ForEachUse>
void mergeSpellingsOf(std::string_view kind, const ForEachUse& forEachUse, Warnings& warnings) {
    std::map<std::string, std::size_t> uses;
    forEachUse([&uses](const std::string& name, const auto&) { ++uses[name]; });
    std::map<std::string, std::vector<std::string>> byFolded;
    for (const auto& use : uses) byFolded[foldedText(use.first)].push_back(use.first);
    std::map<std::string, std::string> commonest;
    for (auto& [folded, names] : byFolded) {
        std::ranges::stable_sort(names, std::greater(), [&uses](const std::string& name) { return uses[name]; });
        for (std::size_t i = 0; names.size() > 1 && i < names.size(); ++i) commonest[names[i]] = names.front();
    }
    if (commonest.empty()) return;

    std::map<std::pair<std::string, std::string>, std::string> spellingInAnswer;
    std::set<std::string> distinct;
    forEachUse([&](const std::string& name, const auto& rest) {
        const auto found = commonest.find(name);
        if (found != commonest.end() &&
            spellingInAnswer.try_emplace({found->second, rest()}, name).first->second != name)
            distinct.insert(found->second);
    });
    forEachUse([&](std::string& name, const auto&) {
        const auto found = commonest.find(name);
        if (found != commonest.end() && !distinct.contains(found->second)) name = found->second;
    });
    for (const auto& [folded, names] : byFolded)
        if (names.size() > 1 && !distinct.contains(names.front()))
            warnings.emplace_back(
                fmt::format("{} are taken as one {}, as they differ only in letter case or in how they are coded",
                            shortQuotedList(names), kind));
}

} // namespace

void mergeSpellings(Answers& answers) {
    const auto conditions = [&answers](const auto& visit) {
        for (Rating& rating : answers.ratings)
            visit(rating.condition, [&] { return rating.listener + '\n' + rating.trial; });
        for (PairAnswer& pair : answers.pairs)
            for (std::string* name : {&pair.a, &pair.b})
                visit(*name, [&] { return pair.listener + '\n' + pair.trial; });
        for (Match& match : answers.matches)
            for (std::string* name : {&match.fixed, &match.variable}) visit(*name, [&] { return match.listener; });
    };
    const auto trials = [&answers](const auto& visit) {
        forEachAnswer(answers, [&](auto& answer) {
            visit(answer.trial, [&] { return answer.listener + '\n' + subjectOf(answer); });
        });
    };
    const auto listeners = [&answers](const auto& visit) {
        forEachAnswer(answers, [&](auto& answer) {
            visit(answer.listener, [&] { return answer.trial + '\n' + subjectOf(answer); });
        });
    };
    mergeSpellingsOf("condition", conditions, answers.warnings);
    mergeSpellingsOf("trial", trials, answers.warnings);
    mergeSpellingsOf("listener", listeners, answers.warnings);
}

} // namespace poise::listening
