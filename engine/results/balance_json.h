#pragma once

#include "engine/balance/describe.h"
#include "engine/results/json_values.h"

namespace poise {

Json balanceJson(const Session& session, const Description& description, const Warnings& warnings);

} // namespace poise
