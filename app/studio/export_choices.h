#pragma once

#include "engine/job/delivery.h"

#include <set>

namespace poise {

enum class Extra { stems, groupStems, reaper, dawProject, ardour, audacity, faderSheet, moves, report };

/// An export as the window asks for it: a folder, a name, and ticks.
struct ExportChoices {
    std::filesystem::path folder;
    std::string name;
    std::string mixEnding = ".wav";
    std::set<Extra> extras{};
};

/// The tick that gives a copy of the session's own project. Empty if it has none.
std::optional<Extra> projectCopyOf(const Session& session);

/// Throws a `UsageError` if the name or the folder will not do.
Delivery deliveryFor(const ExportChoices& choices, const Session& session);

/// Why the export would destroy a recording or an edited project. Empty if it would not.
std::string dangerOf(const Delivery& delivery, const Session& session);

/// The named outputs that are there already.
std::vector<std::filesystem::path> filesReplacedBy(const Delivery& delivery);

} // namespace poise
