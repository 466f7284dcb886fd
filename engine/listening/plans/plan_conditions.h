#pragma once

#include "engine/io/text/json_document.h"
#include "engine/listening/plans/plan.h"

namespace poise::listening {

/// Reads the parts of a plan that need to know where it lies, and what its conditions have in common.
struct ConditionReader {
    std::filesystem::path folder;
    Caches& caches;
    Condition common;

    /// Of something that is there.
    std::filesystem::path pathIn(const Field& field) const;

    MixTemplate templateIn(const Field& field) const;

    /// Adds the conditions of a list, each of which must have a name of its own.
    void read(const Field& list, std::vector<Condition>& conditions) const;
};

/// Fit to show, and not empty.
std::string nameIn(const Field& field);

} // namespace poise::listening
