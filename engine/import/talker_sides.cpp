#include "engine/guess/speech_or_music.h"
#include "engine/import/candidate.h"
#include "engine/io/reader_adapters.h"
#include "engine/roles/speech_names.h"
#include "engine/support/statistics.h"
#include "engine/tracks/track_reader.h"
#include "models/audio_block.h"
#include "models/dsp/decibels.h"
#include "models/dsp/vector_ops.h"

#include <fmt/format.h>

/// Call recorders, wireless microphones and two-input interfaces put one talker on each side of a stereo file.
namespace poise {
namespace {

constexpr std::size_t blocksPerSecond = 10;
constexpr double loudSideDb = -15.0;

/// A channel's level in each block, in dB against that at which it is loud. A talker is near 0 dB at any gain.
using Levels = std::vector<double>;

std::vector<Levels> levelsOfSides(const Track& track, Caches& caches) {
    constexpr double quietestTalkerDb = -70.0;
    constexpr double floorDb = -40.0;
    const auto reader = atMostStereo(openTrack(track, caches));
    const std::size_t step = static_cast<std::size_t>(reader->info().sampleRateHz) / blocksPerSecond;
    AudioBuffer audio(reader->info().channels(), step);
    std::vector<Levels> sides(reader->info().channels());
    while (reader->read(audio.channels(), step) == step) {
        for (std::size_t c = 0; c < sides.size(); ++c) {
            const Sums sums = sumsOf({audio[c], step}, audio[c]);
            const double mean = sums.sum / static_cast<double>(step);
            sides[c].push_back(powerToDb(std::max(sums.dot / static_cast<double>(step) - mean * mean, 1e-15)));
        }
    }
    for (Levels& levels : sides) {
        const double loudDb = levels.empty() ? 0.0 : std::max(statistics::quantile(levels, 0.99), quietestTalkerDb);
        for (double& level : levels) level = std::max(level - loudDb, floorDb);
    }
    return sides;
}

/// In most of the time in which either is loud, one side is well above the other, and each has its turn.
bool takeTurns(const Levels& left, const Levels& right) {
    constexpr double clearDb = 8.0;
    std::size_t lefts = 0;
    std::size_t rights = 0;
    std::size_t loud = 0;
    for (std::size_t i = 0; i < left.size(); ++i) {
        if (std::max(left[i], right[i]) < loudSideDb) continue;
        ++loud;
        if (left[i] > right[i] + clearDb) ++lefts;
        if (right[i] > left[i] + clearDb) ++rights;
    }
    return std::min(lefts, rights) >= blocksPerSecond / 2 && 2 * (lefts + rights) > loud;
}

/// A recorder's own mix may have the talkers on its sides too. Left whole, it is found to be their sum.
bool sidesAreOtherTracks(const Candidate& stereo, std::span<const Levels> sides, std::span<const Candidate> all,
                         Caches& caches) {
    std::array<bool, 2> isCopied{};
    for (const Candidate& other : all) {
        if (&other == &stereo || other.track.role->leftOut) continue;
        const auto own = levelsOfSides(other.track, caches);
        if (own.size() == 2 && takeTurns(own[0], own[1])) continue;
        const std::size_t blocks = std::min(own.front().size(), sides.front().size());
        for (std::size_t side = 0; side < 2 && blocks > 0; ++side)
            if (statistics::pearson(std::span(own.front()).first(blocks), std::span(sides[side]).first(blocks)) > 0.95)
                isCopied[side] = true;
    }
    return isCopied[0] && isCopied[1];
}

/// The notes of a jingle may take turns between the sides too.
bool holdsMusic(const Track& track, const Levels& left, const Levels& right, Caches& caches) {
    std::vector<float> powers;
    for (std::size_t i = 0; i < left.size(); ++i)
        powers.push_back(static_cast<float>(dbToPower(std::max(left[i], right[i]))));
    const auto open = [&] { return resampled(atMostStereo(openTrack(track, caches)), guess::rateHz); };
    return guess::soundsLikeMusic({open, powers, dbToPower(loudSideDb)});
}

bool holdsTwoTalkers(const Candidate& stereo, std::span<const Candidate> all, Caches& caches) {
    const auto sides = levelsOfSides(stereo.track, caches);
    return takeTurns(sides[0], sides[1]) &&
           (all.size() == 1 || !holdsMusic(stereo.track, sides[0], sides[1], caches)) &&
           !sidesAreOtherTracks(stereo, sides, all, caches);
}

/// The name of a lone file is that of the whole recording, so it says nothing.
std::vector<NamedAs> speechNamesOf(std::span<const Candidate> candidates, const ImportOptions& options) {
    std::vector<std::string> names;
    for (const Candidate& each : candidates) names.push_back(each.track.name);
    return options.areTalkers && names.size() > 1 ? readSpeechNames(names)
                                                  : std::vector(names.size(), NamedAs::nothing);
}

} // namespace

bool splitTalkers(std::vector<Candidate>& candidates, const ImportOptions& options, JobContext& job) {
    if (options.multichannel == Multichannel::fold) return false;
    const bool isAsked = options.multichannel == Multichannel::split;
    const bool isAlone = candidates.size() == 1;
    const auto namedAs = speechNamesOf(candidates, options);
    // It takes a reading of the whole file, which the stereo tracks of a song are spared.
    const auto maySpeak = [&](const Role& role) {
        return isAlone || role.group == Group::speech || ((options.areTalkers || isAsked) && role.isTalker());
    };
    const auto found = job.workers.map(candidates.size(), [&](std::size_t i) {
        const Candidate& each = candidates[i];
        if (each.info.channels() != 2 || each.info.origin != Origin::elsewhere || !maySpeak(*each.track.role) ||
            suggestsMusic(namedAs[i]))
            return 0;
        return isAlone && isAsked ? static_cast<int>(!isDualMono(each.track, -40.0, job.caches))
                                  : static_cast<int>(holdsTwoTalkers(each, candidates, job.caches));
    });

    const std::size_t count = candidates.size();
    for (std::size_t i = 0; i < count; ++i) {
        if (found[i] == 0) continue;
        const Candidate stereo = candidates[i];
        const std::string& name = stereo.track.name;
        if (!isAsked && !options.areTalkers && !options.splitsTalkersInAnyMode &&
            stereo.track.role->group != Group::speech) {
            job.warnings.emplace_back(
                fmt::format("the sides of \"{}\" take turns, as two talkers do, but they share one fader", name),
                "--multichannel split makes a track of each");
            continue;
        }
        if (!isAsked)
            job.warnings.emplace_back(
                fmt::format(R"("{0}" has a talker on each side, so it becomes "{0} 1" and "{0} 2")", name),
                "--multichannel fold keeps it in stereo");
        for (const std::size_t side : {1U, 2U}) {
            Candidate& talker = side == 1 ? candidates[i] : candidates.emplace_back(stereo);
            talker.track.name = fmt::format("{} {}", name, side);
            talker.track.source = stereo.track.source.side(side);
            talker.info = stereo.info.withLayout(defaultLayout(1));
        }
    }
    return candidates.size() > count;
}

} // namespace poise
