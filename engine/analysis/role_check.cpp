#include "engine/analysis/role_check.h"

#include "engine/analysis/activity.h"
#include "engine/analysis/sums.h"
#include "engine/guess/speech_or_music.h"
#include "engine/session/mix_mode.h"
#include "engine/support/errors.h"
#include "engine/support/text.h"
#include "engine/tracks/track_reader.h"
#include "models/dsp/decibels.h"

#include <Eigen/Core>
#include <fmt/format.h>

#include <numeric>
#include <utility>

namespace poise {
namespace {

/// Returns whether there were any. One that holds more than its parts stays, with a warning, so that nothing is lost.
bool leaveOutSums(Session& session, const SongFeatures& song, Warnings& warnings) {
    std::vector<std::size_t> suspects;
    for (std::size_t i = 0; i < session.tracks.size(); ++i)
        if (std::exchange(session.tracks[i].mayBeSum, false)) suspects.push_back(i);

    bool isAnyLeftOut = false;
    for (const Sum& sum : findSums(song, suspects)) {
        Track& track = session.tracks[sum.track];
        std::vector<std::string> parts;
        for (const std::size_t part : sum.parts) parts.push_back(session.tracks[part].name);

        // A microphone on a kit is meant to hear the other drums.
        const bool hearsKit = track.role->isKitPiece() && !track.roleIsGuess;
        if (sum.residue < (hearsKit ? 0.02 : 0.15) && !sum.hasOwnPassage) {
            track.role = findRole("mix");
            track.roleIsGuess = false;
            track.sumOf = std::move(parts);
            isAnyLeftOut = true;
        } else if (!hearsKit) {
            warnings.emplace_back(fmt::format("\"{}\" is mostly the sum of {}, so they are heard twice; it is kept "
                                              "because it holds more than they do",
                                              track.name, quotedList(parts)),
                                  "leave it out with --role TRACK=unused");
        }
    }
    if (isAnyLeftOut) session.arrange();
    return isAnyLeftOut;
}

/// A track's blocks, in dB against those in which it is loud. A talker is near 0 dB while they talk, at any gain.
Eigen::ArrayXd levelsOf(const TrackFeatures& track, Eigen::Index blocks) {
    Eigen::ArrayXd powers = Eigen::ArrayXd::Zero(blocks);
    powers.head(std::ssize(track.blockPowers)) =
        Eigen::ArrayXf::Map(track.blockPowers.data(), std::ssize(track.blockPowers)).cast<double>();
    const double loud = powers.square().sum() / std::max(powers.sum(), 1e-30);
    return 10.0 * (powers / std::max(loud, 1e-30)).max(1e-12).log10();
}

/// Whether a track stands clear above `rivalDb` in most of the blocks in which it is loud.
bool leads(const Eigen::ArrayXd& levelsDb, const Eigen::ArrayXd& rivalDb) {
    constexpr double loudDb = -3.0;
    constexpr double clearDb = 4.0;
    return 2 * (levelsDb > loudDb && levelsDb > rivalDb + clearDb).count() > (levelsDb > loudDb).count();
}

/// A talker leads while they talk, and is only bleed while another does. A mix is as loud as whoever talks.
bool takesTurns(std::size_t track, std::span<const std::size_t> others, const SongFeatures& song) {
    Eigen::Index blocks = 0;
    for (const TrackFeatures& each : song.tracks) blocks = std::max(blocks, std::ssize(each.blockPowers));
    const Eigen::ArrayXd ownDb = levelsOf(song.tracks[track], blocks);
    Eigen::ArrayXd loudestOtherDb = Eigen::ArrayXd::Constant(blocks, -120.0);
    bool givesWay = false;
    for (const std::size_t other : others) {
        if (other == track) continue;
        const Eigen::ArrayXd otherDb = levelsOf(song.tracks[other], blocks);
        givesWay = givesWay || leads(otherDb, ownDb);
        loudestOtherDb = loudestOtherDb.max(otherDb);
    }
    return givesWay && leads(ownDb, loudestOtherDb);
}

guess::HeardTrack asHeard(const Track& track, const TrackFeatures& features, Caches& caches) {
    return {[&track, &caches] { return openTrackForMix(track, guess::rateHz, caches); }, features.blockPowers,
            playingThreshold(features.blockPowers)};
}

/// Where every voice sounds like music, as in a sung service, there is no talk to set music apart from.
bool anybodyTalks(std::span<const Track> tracks, const SongFeatures& song, std::span<const Activity> activity,
                  Caches& caches) {
    for (std::size_t i = 0; i < tracks.size(); ++i)
        if (tracks[i].role->isTalker() && !activity[i].silent &&
            !guess::soundsLikeMusic(asHeard(tracks[i], song.tracks[i], caches)))
            return true;
    return false;
}

/// Speech falls far between its syllables and words, even in a room that reverberates.
bool hasPauses(const TrackFeatures& track, const Activity& activity) {
    std::size_t frames = 0;
    std::size_t pauses = 0;
    for (std::size_t block = 0; block < track.blockPowers.size(); ++block) {
        if (track.blockPowers[block] <= activity.threshold) continue;
        const auto middle = std::span(track.framePowers).subspan((block + 1) * framesPerHop, framesPerHop);
        const double low = track.blockPowers[block] * dbToPower(-10.0);
        frames += middle.size();
        pauses += static_cast<std::size_t>(std::ranges::count_if(middle, [low](float power) { return power < low; }));
    }
    return 20 * pauses > frames;
}

/// Of a track that stays a talker only because its sound is unclear. A faint one is an unused microphone.
void warnOfDoubtfulTalkers(std::span<const Track> tracks, const SongFeatures& song, std::span<const Activity> activity,
                           JobContext& job) {
    const auto speaks = [&](std::size_t i) {
        return guess::soundsLikeSpeech(asHeard(tracks[i], song.tracks[i], job.caches));
    };
    std::vector<std::size_t> withPauses;
    std::vector<std::size_t> without;
    for (std::size_t i = 0; i < tracks.size(); ++i)
        if (tracks[i].role->isTalker() && !activity[i].silent)
            (hasPauses(song.tracks[i], activity[i]) ? withPauses : without).push_back(i);
    if (without.empty()) return;
    const auto talker = std::ranges::find_if(withPauses, speaks);
    if (talker == withPauses.end()) return;
    for (const std::size_t i : without)
        if (tracks[i].mayBeMusic && activity[i].power > activity[*talker].power * dbToPower(-15.0) && !speaks(i))
            job.warnings.emplace_back(
                fmt::format("\"{}\" has no pauses, so it may be music, but it is taken for a talker", tracks[i].name),
                "if it is music, say so with --role TRACK=music");
}

/// A role that speech mode gave by a name gives way to a sound that clearly says otherwise.
void tellMusicFromSpeech(Session& session, const SongFeatures& song, JobContext& job) {
    std::vector<Track>& tracks = session.tracks;
    if (std::ranges::none_of(tracks, &Track::mayBeMusic)) return;
    const auto activity = findActivity(song, rolesOf(tracks));
    const auto change = [&](const Role* from, const Role* to, bool (*soundsSo)(const guess::HeardTrack&)) {
        job.workers.forEach(tracks.size(), [&](std::size_t i) {
            Track& track = tracks[i];
            if (!track.mayBeMusic || track.role != from || track.channel.chair || activity[i].silent) return;
            if (!soundsSo(asHeard(track, song.tracks[i], job.caches))) return;
            track.role = to;
            track.roleIsGuess = true;
        });
    };
    change(findRole("music"), findRole("speech"), guess::soundsLikeSpeech);
    if (anybodyTalks(tracks, song, activity, job.caches))
        change(findRole("speech"), findRole("music"), guess::soundsLikeMusic);
    warnOfDoubtfulTalkers(tracks, song, activity, job);
    for (Track& track : tracks) track.mayBeMusic = false;
}

/// "Theme Mix" or "Sunrise (Master)". The mix of a talk holds speech, whatever music it has too.
bool isMixOfMusic(NamedAs name, const guess::HeardTrack& track) {
    return suggestsMusic(name) ? !guess::soundsLikeSpeech(track) : guess::soundsLikeMusic(track);
}

} // namespace

SongFeatures analyseWithoutSums(Session& session, const SongAnalyser& analyseTracks, JobContext& job) {
    // The song's rate and length may have come from a sum, and so may warnings. So what stays is heard again.
    for (;;) {
        JobContext own = job.withOwnWarnings();
        for (const Track& track : session.tracks) prepareTrack(track, own);
        SongFeatures song = analyseTracks(own);
        if (leaveOutSums(session, song, job.warnings)) continue;
        job.warnOfAll(own.warnings);
        tellMusicFromSpeech(session, song, job);
        return song;
    }
}

void findMusicBySound(Session& session, JobContext& job) {
    if (std::ranges::none_of(session.tracks, &Track::mayBeMusic)) return;
    JobContext toldLater = job.withOwnWarnings();
    const auto sources = sourcesOf(session.tracks, job.caches);
    tellMusicFromSpeech(session, analyse(sources, {}, KeepSpectra::ifTheModelNeedsThem, toldLater), job);
}

void restoreTalkers(Session& session, bool isTalk, JobContext& job) {
    const auto isMusic = [](const Track& track) { return !track.role->isTalker() && !track.roleIsGuess; };
    const auto mayTalk = [](const Track& track) { return track.role->mayBeTalker(); };
    std::vector<Track> heard;
    std::ranges::remove_copy_if(session.tracks, std::back_inserter(heard), isMusic);
    const std::size_t talkers = heard.size();
    constexpr std::size_t mostMusicTracks = 2; // A theme and a sting. More than that is a band.
    std::ranges::copy_if(session.leftOut, std::back_inserter(heard), mayTalk);
    const bool isBand = !isTalk && session.tracks.size() - talkers > mostMusicTracks;
    if (heard.size() == talkers || heard.size() < 2 || isBand) return;

    JobContext toldLater = job.withOwnWarnings();
    SongFeatures song;
    try {
        song = analyse(sourcesOf(heard, job.caches), {}, KeepSpectra::ifTheModelNeedsThem, toldLater);
    } catch (const InputError&) {
        return; // A damaged file that is left out does no harm, and any other is reported when it is mixed.
    }
    const auto activity = findActivity(song, rolesOf(heard));
    std::vector<std::size_t> others(talkers > 0 ? talkers : heard.size());
    std::iota(others.begin(), others.end(), 0U);
    std::erase_if(others, [&activity](std::size_t i) { return activity[i].silent; });
    const auto names = readSpeechNamesOf(heard);
    const bool hasTalk = isTalk && anybodyTalks(std::span(heard).first(talkers), song, activity, job.caches);
    for (std::size_t i = talkers; i < heard.size(); ++i) {
        const bool mayBeTheme = hasTalk && heard[i].role->name == "mix";
        if (!takesTurns(i, others, song) &&
            !(mayBeTheme && isMixOfMusic(names[i], asHeard(heard[i], song.tracks[i], job.caches))))
            continue;
        Track& track = session.track(heard[i].name);
        track.role = findRole("speech");
        track.mayBeSum = true; // A mix seems to take turns with a talker who is very quiet in it.
    }
    session.arrange();
}

} // namespace poise
