#pragma once

#include "engine/live/show.h"
#include "engine/results/json_values.h"

namespace poise {

/// `run` holds the fields that come between the settings and the tracks.
Json showJson(Show& show, const Json& run, std::span<const std::string> warnings);

} // namespace poise
