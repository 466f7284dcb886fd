#pragma once

#include "engine/analysis/features.h"
#include "engine/session/session.h"

/// The cutoffs of `--high-pass`. docs/high-pass.md gives the rules.
namespace poise {

/// The cutoff that the template gives a track, before anything is known of its sound.
double cutoffByRoleHz(const Track& track, const Session& session);

/// Lowers each cutoff that the user has not set, until it spares the track's own sound, and gives the tracks that hear
/// one source one filter. The features must have the low ends.
void chooseHighPasses(Session& session, const SongFeatures& song, Warnings& warnings);

} // namespace poise
