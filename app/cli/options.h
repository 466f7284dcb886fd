#pragma once

#include "app/cli/commands.h"
#include "engine/import/import.h"
#include "engine/session/panning.h"

/// From options as typed to what the engine takes. What makes no sense throws a `UsageError`.
namespace poise::cli {

/// At the last "=", as a track's name may hold one.
std::pair<std::string, std::string> splitAssignment(const std::string& text, std::string_view form);

double numberFor(std::string_view flag, std::string_view text, Limits limits);
PcmFormat parseBits(const std::string& text);
Panning parsePanning(const std::string& text);

/// Changes only what was given.
void applyModelOptions(const ModelOptions& options, ModelChoice& model);

/// One for each name in a list, with those options that it can take. "all" is every model that hears a sound alone.
std::vector<ModelChoice> chooseModels(const ModelOptions& options, std::string_view otherwise);

/// A session file, or folders and audio files.
Session openInputs(const SongOptions& options, ImportOptions import, JobContext& job);

/// The model and the roles.
void applySongOptions(const SongOptions& options, Session& session);

/// A session that was just imported gets the roles and the template that suit its mode. A saved one keeps its own.
enum class Provenance { imported, saved };

/// All but the pans, and the song options too.
void applyMixingOptions(const MixingOptions& options, const SongOptions& song, Provenance provenance, Session& session);

/// Those, and what only a mix of files has.
void applyMixOptions(const MixOptions& options, Provenance provenance, Session& session);

} // namespace poise::cli
