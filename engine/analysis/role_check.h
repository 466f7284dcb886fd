#pragma once

#include "engine/analysis/analyse.h"

/// Names tell which tracks are left out of a mix. These correct them by the sound.
namespace poise {

/// It analyses the tracks that a session has when it is called.
using SongAnalyser = std::function<SongFeatures(JobContext&)>;

/// Analyses the tracks of a session. A newly imported track that proves to be the sum of others is first given the role
/// `mix`, and so left out. The sound also decides the role of each track that `mayBeMusic`.
SongFeatures analyseWithoutSums(Session& session, const SongAnalyser& analyseTracks, JobContext& job);

/// Decides the role of each track that `mayBeMusic`, for a caller that cannot wait for the song's analysis.
void findMusicBySound(Session& session, JobContext& job);

/// A talker's handle, such as "dungeon_master" or "Tour Guide", may read as the name of a mix or a guide. In a newly
/// imported recording of talkers, this brings back each such track that takes turns with the others, as no mix does.
/// If the recording `isTalk` for certain, it also brings back music that is named as a mix, for `setMode` to name.
void restoreTalkers(Session& session, bool isTalk, JobContext& job);

} // namespace poise
