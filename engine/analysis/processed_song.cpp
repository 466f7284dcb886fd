#include "engine/analysis/processed_song.h"

#include "engine/analysis/alignment.h"
#include "engine/analysis/high_pass_choice.h"
#include "engine/analysis/like_tracks.h"
#include "engine/analysis/role_check.h"
#include "engine/tracks/track_reader.h"

namespace poise {
namespace {

void foldForMono(Session& session, Caches& caches) {
    for (Track& track : session.tracks)
        track.processing.foldsToMono =
            session.mono && openTrack({.name = track.name, .source = track.source}, caches)->info().channels() > 1;
}

/// Most tracks will stay where they are and keep the cutoff of their role, so that is how they are first heard.
void assumeProcessing(Session& session) {
    for (Track& track : session.tracks) {
        if (!track.alignmentIsGiven) track.processing.alignment = {};
        if (!track.highPassIsGiven)
            track.processing.highPassHz = session.finishing.highPasses ? cutoffByRoleHz(track, session) : 0.0;
    }
}

/// Two filters that differ would be taken for a delay between their tracks.
Session withoutFoundFilters(Session session) {
    for (Track& track : session.tracks)
        if (!track.highPassIsGiven) track.processing.highPassHz = 0.0;
    return session;
}

void alignUnfiltered(Session& session, const SongFeatures& song, JobContext& job) {
    Session unfiltered = withoutFoundFilters(session);
    alignSong(unfiltered, song, job);
    for (std::size_t i = 0; i < session.tracks.size(); ++i)
        session.tracks[i].processing.alignment = unfiltered.tracks[i].processing.alignment;
}

/// Analyses again those of the tracks whose processing is not that with which they were `heard`.
void analyseChanged(std::span<const Track> tracks, std::span<const Track> heard, const ModelChoice& model,
                    SongFeatures& song, const JobContext& job) {
    std::vector<std::size_t> numbers;
    std::vector<Track> changed;
    for (std::size_t i = 0; i < tracks.size(); ++i) {
        if (tracks[i].processing == heard[i].processing) continue;
        numbers.push_back(i);
        changed.push_back(tracks[i]);
    }
    if (changed.empty()) return;

    JobContext toldAlready = job.withOwnWarnings();
    SongFeatures again = analyse(sourcesOf(changed, job.caches), model, KeepSpectra::ifTheModelNeedsThem, toldAlready,
                                 song.sampleRateHz);
    for (std::size_t i = 0; i < numbers.size(); ++i) {
        again.tracks[i].lowEnd = song.tracks[numbers[i]].lowEnd;
        song.tracks[numbers[i]] = std::move(again.tracks[i]);
    }
    song.samples = std::ranges::max_element(song.tracks, {}, &TrackFeatures::samples)->samples;
}

SongFeatures findProcessing(Session& session, KeepSpectra keepSpectra, JobContext& job) {
    // A slow model runs only once, when the processing is known. BS.1770 is quick, and is all that finding it needs.
    const bool isQuick = session.model.isKWeightedMean() && keepSpectra == KeepSpectra::ifTheModelNeedsThem;
    const ModelChoice model = isQuick ? session.model : ModelChoice{};
    const auto survey = [&](JobContext& own) {
        auto sources = sourcesOf(session.tracks, job.caches);
        for (Source& source : sources) source.wantsLowEnd = session.finishing.highPasses;
        return analyse(sources, model, KeepSpectra::ifTheModelNeedsThem, own);
    };
    SongFeatures song = analyseWithoutSums(session, survey, job);

    // Aligning comes first, as it shows by their sketches which tracks must share a filter.
    std::vector<Track> heard = session.tracks;
    if (session.finishing.aligns) alignUnfiltered(session, song, job);
    analyseChanged(session.tracks, heard, model, song, job);
    heard = session.tracks;
    if (session.finishing.highPasses) chooseHighPasses(session, song, job.warnings);
    if (isQuick) {
        analyseChanged(session.tracks, heard, model, song, job);
        return song;
    }
    song = {}; // First, so that two sets of features are never held.
    JobContext toldAlready = job.withOwnWarnings();
    return analyse(sourcesOf(session.tracks, job.caches), session.model, keepSpectra, toldAlready);
}

} // namespace

bool isProcessingStale(const Session& session) {
    return session.processedFor != session.processingKey();
}

SongFeatures analyseProcessed(Session& session, KeepSpectra keepSpectra, JobContext& job) {
    foldForMono(session, job.caches);
    const bool isStale = isProcessingStale(session);
    if (isStale) assumeProcessing(session);
    const auto asItIs = [&](JobContext& own) {
        return analyse(sourcesOf(session.tracks, job.caches), session.model, keepSpectra, own);
    };
    const bool finds = isStale && (session.finishing.aligns || session.finishing.highPasses);
    SongFeatures song = finds ? findProcessing(session, keepSpectra, job) : analyseWithoutSums(session, asItIs, job);
    session.processedFor = session.processingKey();
    return song;
}

void warnOfPairs(const Session& session, const SongFeatures& song, JobContext& job) {
    const auto covered =
        session.finishing.aligns ? std::set<TrackPair>() : warnOfMisalignment(withoutFoundFilters(session), song, job);
    job.warnOfAll(compareTracks(session.tracks, song, covered));
}

} // namespace poise
