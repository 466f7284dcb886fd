#pragma once

#include "engine/roles/parsed_names.h"
#include "engine/roles/track_names.h"

#include <span>

namespace poise {

/// Settles the names whose meaning depends on who else plays in the song, such as "Tenor" and "Beat".
void settleByLineUp(std::span<NameReading> readings, std::span<const ParsedName> names);

} // namespace poise
