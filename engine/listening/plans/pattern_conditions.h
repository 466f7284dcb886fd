#pragma once

#include "engine/listening/plans/file_pattern.h"
#include "engine/listening/plans/plan_conditions.h"

namespace poise::listening {

/// The conditions that a plan's "files" and "reference" give to its trials. Without "files" there are none.
class PatternConditions {
public:
    PatternConditions(const Field& root, const ConditionReader& reader);

    bool empty() const noexcept { return files_.empty(); }

    /// In the order in which people list names.
    std::vector<std::string> trialNames() const;

    /// The reference is first. `place` is blamed if the pattern has no such trial.
    std::vector<Condition> of(const std::string& trial, const Field& place) const;

    /// Drops the trials that have only one file, or lack the reference. `place` is blamed if none is left.
    Warnings dropStrayFiles(const Field& place);

    /// A warning for each condition that some of these trials lack.
    Warnings gapsIn(std::span<const Item> trials) const;

private:
    PatternFiles files_;
    std::vector<Condition> conditions_;
};

} // namespace poise::listening
