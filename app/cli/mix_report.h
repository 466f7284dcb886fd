#pragma once

#include "engine/offline/mix.h"

namespace poise::cli {

void printMixTable(const Session& session, const MixRequest& request, const MixResult& result);
void printMixJson(const Session& session, const MixRequest& request, const MixResult& result);

} // namespace poise::cli
