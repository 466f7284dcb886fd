#include "engine/listening/plans/pattern_conditions.h"

#include <fmt/format.h>

namespace poise::listening {

PatternConditions::PatternConditions(const Field& root, const ConditionReader& reader) {
    const auto pattern = root.find("files");
    const auto reference = root.find("reference");
    if (reference && !pattern)
        reference->fail(R"(it names one of the "files"; give a listed condition "purpose": "reference" instead)");
    if (!pattern) return;
    std::string forward = trimmed(pattern->text());
    std::ranges::replace(forward, '\\', '/'); // As it is typed on Windows.
    files_ = pattern->parsedBy([&](const std::string&) { return findByPattern(reader.folder, forward); });

    const std::set<std::string> found = conditionsOf(files_);
    std::vector names(found.begin(), found.end());
    std::ranges::sort(names, naturalLess);
    if (reference && !found.contains(nameIn(*reference)))
        reference->fail(unknownName("condition", nameIn(*reference), names));
    for (const std::string& name : names) {
        Condition& condition = conditions_.emplace_back(Condition{name, Recipe::file, purposeByUsualName(name)});
        if (reference && condition.purpose == Purpose::reference) condition.purpose = Purpose::system;
        if (reference && name == nameIn(*reference)) condition.purpose = Purpose::reference;
    }
    std::stable_partition(conditions_.begin(), conditions_.end(),
                          [](const Condition& each) { return each.purpose == Purpose::reference; });
}

std::vector<std::string> PatternConditions::trialNames() const {
    std::vector<std::string> names;
    for (const auto& trial : files_) names.push_back(trial.first);
    std::ranges::sort(names, naturalLess);
    return names;
}

std::vector<Condition> PatternConditions::of(const std::string& trial, const Field& place) const {
    if (empty()) return {};
    const auto own = files_.find(trial);
    if (own == files_.end()) place.fail(unknownName("trial among the files", trial, trialNames()));
    std::vector<Condition> conditions;
    for (const Condition& condition : conditions_)
        if (const auto file = own->second.find(condition.name); file != own->second.end())
            conditions.emplace_back(condition).file = file->second;
    return conditions;
}

Warnings PatternConditions::dropStrayFiles(const Field& place) {
    const Condition& first = conditions_.front();
    Warnings warnings;
    std::erase_if(files_, [&](const auto& trial) {
        const bool lacksReference = first.purpose == Purpose::reference && !trial.second.contains(first.name);
        if (trial.second.size() > 1 && !lacksReference) return false;
        const auto& [condition, file] = *trial.second.begin();
        warnings.emplace_back(
            fmt::format(R"({} is read as the condition "{}" of the trial "{}", which is left out, as it has no {})",
                        file.string(), condition, trial.first, lacksReference ? "reference" : "other file"));
        return true;
    });
    if (files_.empty()) place.fail(warnings.front().text + "; no trial is left");
    const std::set<std::string> left = conditionsOf(files_);
    std::erase_if(conditions_, [&left](const Condition& condition) { return !left.contains(condition.name); });
    return warnings;
}

Warnings PatternConditions::gapsIn(std::span<const Item> trials) const {
    Warnings warnings;
    for (const Condition& condition : conditions_) {
        std::vector<std::string> lacking;
        for (const Item& trial : trials)
            if (!files_.at(trial.name).contains(condition.name)) lacking.push_back(trial.name);
        if (!lacking.empty())
            warnings.emplace_back(fmt::format("\"{}\" has no file for {}", condition.name, shortQuotedList(lacking)));
    }
    return warnings;
}

} // namespace poise::listening
