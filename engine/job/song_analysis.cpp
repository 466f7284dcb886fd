#include "engine/job/song_analysis.h"

#include "engine/analysis/processed_song.h"
#include "engine/analysis/returns.h"
#include "engine/tracks/open_tracks.h"

namespace poise {

bool isFocusing(const Session& session) {
    return !session.focus.empty() && session.solvedFor != session.balanceKey();
}

bool shareAnalysis(const Session& a, const Session& b) {
    return a.model.info == b.model.info && a.model.descriptor() == b.model.descriptor() &&
           a.model.listening == b.model.listening && isFocusing(a) == isFocusing(b) && a.mono == b.mono &&
           a.processingKey() == b.processingKey() && a.processedFor == b.processedFor &&
           haveSameAudio(a.tracks, b.tracks) && std::ranges::none_of(b.tracks, &Track::mayBeMusic);
}

std::shared_ptr<const Analysis> analyseSong(Session& session, JobContext& job) {
    reserveOpenFiles(session.tracks, job);
    JobContext own = job.withOwnWarnings();
    // New processing changes the balance, so a focus that was solved must then be solved again.
    const bool mayFocus = isFocusing(session) || (!session.focus.empty() && isProcessingStale(session));
    SongFeatures song =
        analyseProcessed(session, mayFocus ? KeepSpectra::always : KeepSpectra::ifTheModelNeedsThem, own);
    warnOfPairs(session, song, own);
    auto sourcesOfReturns = findReturns(session.tracks, song, own);
    return std::make_shared<Analysis>(Analysis{std::move(song), std::move(own.warnings), std::move(sourcesOfReturns)});
}

} // namespace poise
