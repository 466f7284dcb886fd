#include "engine/job/song_analysis.h"

#include "engine/analysis/alignment.h"
#include "engine/analysis/high_pass_choice.h"
#include "engine/analysis/inspection.h"
#include "engine/analysis/returns.h"
#include "engine/analysis/role_check.h"
#include "engine/tracks/open_tracks.h"
#include "engine/tracks/track_reader.h"

namespace poise {
namespace {

void foldForMono(Session& session, Caches& caches) {
    for (Track& track : session.tracks) {
        track.processing.foldsToMono = false;
        if (session.mono)
            track.processing.foldsToMono =
                openTrack({.name = track.name, .source = track.source}, caches)->info().channels() > 1;
    }
}

void forgetFoundProcessing(Session& session) {
    for (Track& track : session.tracks) {
        if (!track.alignmentIsGiven) track.processing.alignment = {};
        if (!track.highPassIsGiven) track.processing.highPassHz = 0.0;
    }
}

} // namespace

bool isFocusing(const Session& session) {
    return !session.focus.empty() && session.solvedFor != session.balanceKey();
}

bool shareAnalysis(const Session& a, const Session& b) {
    return a.model.info == b.model.info && a.model.descriptor() == b.model.descriptor() &&
           a.model.listening == b.model.listening && isFocusing(a) == isFocusing(b) && a.mono == b.mono &&
           a.processingKey() == b.processingKey() && haveSameAudio(a.tracks, b.tracks) &&
           std::ranges::none_of(b.tracks, &Track::mayBeMusic);
}

std::shared_ptr<const Analysis> analyseSong(Session& session, JobContext& job) {
    reserveOpenFiles(session.tracks, job);
    JobContext own = job.withOwnWarnings();
    foldForMono(session, job.caches);
    const bool findsProcessing = session.processedFor != session.processingKey();
    if (findsProcessing) forgetFoundProcessing(session);
    const bool mayFocus = isFocusing(session) || (findsProcessing && !session.focus.empty());
    const KeepSpectra keep = mayFocus ? KeepSpectra::always : KeepSpectra::ifTheModelNeedsThem;

    SongFeatures song = analyseWithoutSums(session, keep, own);
    const std::vector<Track> heard = session.tracks;
    alignOrWarn(session, findsProcessing && session.finishing.aligns, song, own);
    if (findsProcessing && session.finishing.highPasses) chooseHighPasses(session, song, own);
    session.processedFor = session.processingKey();
    if (!haveSameAudio(heard, session.tracks)) {
        JobContext toldAlready = job.withOwnWarnings();
        song = analyse(sourcesOf(session.tracks, job.caches), session.model, keep, toldAlready);
    }

    own.warnOfAll(compareTracks(session.tracks, song));
    auto sourcesOfReturns = findReturns(session.tracks, song, own);
    return std::make_shared<Analysis>(Analysis{std::move(song), std::move(own.warnings), std::move(sourcesOfReturns)});
}

} // namespace poise
