#include "engine/guess/speech_or_music.h"

#include "engine/guess/music_cues.h"
#include "models/dsp/denormals.h"

namespace poise::guess {
namespace {

constexpr std::size_t blocksPerSecond = 10;
constexpr std::size_t excerptSeconds = 4;

enum class Content { speech, music, unclear };

/// A logistic regression, fitted to the tuning material of docs/guessing.md.
float logOddsOfMusic(const MusicCues& cues) {
    // Above this, a sound only repeats exactly, which speech that is looped does too.
    constexpr float fullBeat = 0.3F;
    return -0.5F + 8.6F * cues.steadiness + 29.0F * std::min(cues.beat, fullBeat) + 1.5F * cues.bassBels -
           5.1F * cues.glideOfPitched - 5.6F * cues.glideOfLoud - 1.5F * std::log(cues.syllableDepthDb + 0.3F);
}

Content contentOf(const MusicCues& cues) {
    if (cues.loudSeconds < 0.6F) return Content::unclear;
    // The odds mean nothing for hum and noise, which have no notes that change, no drums and no pitch that glides.
    const bool hasKickDrum = cues.beat > 0.2F && cues.bassBels > -0.6F;
    const float logOdds = logOddsOfMusic(cues);
    if (logOdds > 1.0F && (cues.noteChange > 0.05F || hasKickDrum)) return Content::music;
    return logOdds < -2.5F && cues.glideOfLoud > 0.03F ? Content::speech : Content::unclear;
}

/// The first blocks of excerpts that are spread evenly over the time in which a track plays, and do not overlap.
std::vector<std::size_t> excerptStartsOf(const HeardTrack& track) {
    std::vector<std::size_t> playing;
    for (std::size_t block = 0; block < track.blockPowers.size(); ++block)
        if (track.blockPowers[block] > track.playingThreshold) playing.push_back(block);

    constexpr std::size_t most = 12;
    std::vector<std::size_t> starts;
    for (std::size_t i = 0; i < most && !playing.empty(); ++i) {
        const std::size_t start = playing[i * playing.size() / most];
        if (starts.empty() || start >= starts.back() + excerptSeconds * blocksPerSecond) starts.push_back(start);
    }
    return starts;
}

/// It stops as soon as the answer is no, so a talker costs only two excerpts.
bool isMostly(Content wanted, const HeardTrack& track) {
    const ScopedNoDenormals noDenormals;
    const auto starts = excerptStartsOf(track);
    std::size_t others = 0;
    std::size_t opposites = 0;
    for (const std::size_t start : starts) {
        const auto reader = track.open();
        reader->startAt(start * rateHz / blocksPerSecond);
        const Content content = contentOf(musicCuesOf(measureFrames(nextPassage(*reader, excerptSeconds * rateHz))));
        if (content != wanted) ++others;
        if (content != wanted && content != Content::unclear) ++opposites;
        if (2 * others > starts.size() || 8 * opposites > starts.size()) return false;
    }
    return !starts.empty();
}

} // namespace

bool soundsLikeMusic(const HeardTrack& track) {
    return isMostly(Content::music, track);
}

bool soundsLikeSpeech(const HeardTrack& track) {
    return isMostly(Content::speech, track);
}

} // namespace poise::guess
