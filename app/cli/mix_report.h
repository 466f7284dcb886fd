#pragma once

#include "engine/io/text/json_document.h"
#include "engine/job/delivery.h"

namespace poise::cli {

void printMixTable(const Session& session, const Delivery& delivery, const MixResult& result);
Json mixJson(const Session& session, const Delivery& delivery, const MixResult& result, const Warnings& warnings);

} // namespace poise::cli
