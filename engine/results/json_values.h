#pragma once

#include "engine/io/text/json_document.h"
#include "engine/session/session.h"
#include "models/loudness_model.h"

/// The results of the commands as JSON, which the command line prints and the library gives.
namespace poise {

/// On one line. Bytes that are not UTF-8 are replaced.
std::string jsonLine(const Json& value);

/// Rounded to 0.001, or null.
Json jsonLevel(std::optional<double> level);

/// Sones keep more places than decibels: the threshold of hearing is at 0.003.
Json loudnessJson(const ModelInfo& model, std::optional<double> value);

/// The tracks of the session's project that are not in the mix.
Json leftAloneJson(const Session& session);

} // namespace poise
