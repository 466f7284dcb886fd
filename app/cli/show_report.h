#pragma once

#include "engine/io/text/json_document.h"
#include "engine/live/show.h"

/// What `live` and `rehearse` print of a show that has ended.
namespace poise::cli {

/// What is worth saying of a channel beside its figures, such as "never heard". It is usually empty.
std::string channelNote(Show& show, std::size_t channel);

/// `run` holds the fields that come between the settings and the tracks.
Json showJson(Show& show, const Json& run, std::span<const std::string> warnings);

} // namespace poise::cli
