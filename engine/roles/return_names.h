#pragma once

#include "engine/roles/parsed_names.h"
#include "engine/roles/track_names.h"

#include <span>

namespace poise {

/// Sets `isReturn` and `source` in readings that have their roles and parts. A return that names no source becomes
/// `fx`.
void markReturns(std::span<NameReading> readings, std::span<const ParsedName> names);

} // namespace poise
