#pragma once

#include "engine/job/delivery.h"
#include "engine/results/json_values.h"

namespace poise {

Json mixJson(const Session& session, const Delivery& delivery, const MixResult& result, const Warnings& warnings);

} // namespace poise
