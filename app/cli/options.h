#pragma once

#include "app/cli/commands.h"
#include "engine/session/session.h"

/// From options as typed to what the engine takes. What makes no sense throws a `UsageError`.
namespace poise::cli {

/// At the last "=", as a track's name may hold one.
std::pair<std::string, std::string> splitAssignment(const std::string& text, std::string_view form);

double within(double value, double lowest, double highest, std::string_view flag);

/// Changes only what was given.
void applyModelOptions(const ModelOptions& options, ModelChoice& model);

/// A session file, or folders and audio files, with the model and roles that were given.
Session openSong(const SongOptions& options, std::vector<std::string>& warnings);

} // namespace poise::cli
