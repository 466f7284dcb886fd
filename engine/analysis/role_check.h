#pragma once

#include "engine/analysis/analyse.h"

/// Names tell which tracks are left out of a mix. These correct them by the sound.
namespace poise {

/// Analyses the tracks of a session. A newly imported track that proves to be the sum of others is first given the role
/// `mix`, and so left out.
SongFeatures analyseWithoutSums(Session& session, KeepSpectra keepSpectra, JobContext& job);

/// A talker's handle, such as "dungeon_master" or "Tour Guide", may read as the name of a mix or a guide. In a newly
/// imported recording of talkers, this brings back each such track that takes turns with the others, as no mix does.
void restoreTalkers(Session& session, JobContext& job);

} // namespace poise
