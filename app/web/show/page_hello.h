#pragma once

#include "app/control/parameter_table.h"
#include "app/web/show/web_remote.h"

#include <span>

namespace poise::web {

/// What a page is told once, as a JSON object. A performer's page is told only what it may set.
std::string helloTo(std::size_t monitor, const ParameterTable& parameters, std::span<const WebLink> links);

} // namespace poise::web
