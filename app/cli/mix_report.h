#pragma once

#include "engine/job/delivery.h"

namespace poise::cli {

void printMixTable(const Session& session, const Delivery& delivery, const MixResult& result);

} // namespace poise::cli
