#pragma once

#include "engine/render/mix_result.h"

/// The steps of a mix that concern what its tracks do, and that have to wait until the song has been heard.
namespace poise {

/// If the session's gains are to be solved, notes in it the returns that the analysis found. Talkers have none.
void relinkReturns(Session& session, const Analysis& analysis);

/// Applies the options of these names. Their warnings have been given by `applyMixOptions`.
void applyPansAndNudges(const ByTrack<double>& pans, const ByTrack<double>& nudgesDb, Session& session);

/// They tell of tracks that look mixed already, and of returns that may not be where they should.
Warnings warningsAboutArrangement(const Session& session, const MixResult& result, bool wasSolvedNow);

} // namespace poise
