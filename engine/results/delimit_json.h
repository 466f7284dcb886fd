#pragma once

#include "engine/job/delimit.h"
#include "engine/results/json_values.h"

namespace poise {

Json delimitJson(const restore::DelimitRequest& request, const restore::Delimited& result, const Warnings& warnings);

} // namespace poise
