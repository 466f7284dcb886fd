#pragma once

#include "app/cli/commands.h"
#include "engine/job/delivery.h"
#include "engine/job/mix_options.h"
#include "engine/support/quantity.h"

/// Parses flags as they were typed into the engine's options, which hold the rules. What cannot be parsed throws a
/// `UsageError`.
namespace poise::cli {

/// At the last "=", as a track's name may hold one. Neither side is empty, or has spaces around it.
std::pair<std::string, std::string> splitAssignment(const std::string& text, std::string_view form);

/// The value of --amount as "auto" or a bare number, which is how `MixFlags` holds it.
std::string plainAmount(const std::string& text);

PcmFormat parseBits(const std::string& text);

MixOptions parseSongFlags(const SongFlags& song, const MixingFlags& mixing = {});
MixOptions parseMixFlags(const MixFlags& flags);

/// The inputs and outputs that the flags name.
Delivery deliveryOf(const MixFlags& flags);

} // namespace poise::cli
