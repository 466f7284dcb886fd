#pragma once

#include "engine/live/show.h"

/// What `live` and `rehearse` print of a show that has ended.
namespace poise::cli {

/// What is worth saying of a channel beside its figures, such as "never heard". It is usually empty.
std::string channelNote(Show& show, std::size_t channel);

} // namespace poise::cli
