#pragma once

#include "engine/listening/plans/plan.h"
#include "engine/listening/protocol_fields.h"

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

} // namespace poise::listening
