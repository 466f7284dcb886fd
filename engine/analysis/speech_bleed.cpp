#include "engine/analysis/speech_bleed.h"

#include "engine/support/statistics.h"
#include "models/dsp/decibels.h"

namespace poise {

namespace {

/// A block power that the noise of a track does not reach. Speech has pauses between its words, which its frames show.
double aboveNoiseOf(const TrackFeatures& track) {
    const std::vector<double> frames(track.framePowers.begin(), track.framePowers.end());
    return statistics::quantile(frames, 0.05) * dbToPower(8.0);
}

/// Which microphone is in the lead, block by block.
struct Panel {
    const SongFeatures& song;
    std::vector<Activity> activity;
    std::vector<std::size_t> talkers{};
    std::vector<double> gates{};

    Panel(std::span<const Track> tracks, const SongFeatures& features, std::span<const Activity> found)
        : song(features), activity(found.begin(), found.end()) {
        for (std::size_t i = 0; i < tracks.size(); ++i)
            if (tracks[i].role->isTalker() && !activity[i].silent) talkers.push_back(i);

        // The gate of a microphone that nobody uses lies under its own noise, which would lead in every pause.
        double loudest = 0.0;
        for (const std::size_t i : talkers) loudest = std::max(loudest, activity[i].power);
        for (const Activity& each : activity) gates.push_back(each.threshold);
        for (const std::size_t i : talkers)
            if (activity[i].power < loudest * dbToPower(-15.0))
                gates[i] = std::max(gates[i], aboveNoiseOf(song.tracks[i]));
    }

    /// Zero where it does not play.
    double power(std::size_t track, std::size_t block) const {
        const auto& powers = song.tracks[track].blockPowers;
        return block < powers.size() && powers[block] > gates[track] ? powers[block] : 0.0;
    }

    /// The blocks in which a track plays and no other is clearly louder, with each track's power over its `scale`.
    template <class Scale>
    std::vector<std::size_t> ownBlocks(std::size_t track, Scale scale) const {
        const double clearly = dbToPower(4.0);
        std::vector<std::size_t> blocks;
        for (std::size_t block = 0; block < song.tracks[track].blockPowers.size(); ++block) {
            const double bound = clearly * power(track, block) / scale(track);
            const auto louder = [&](std::size_t other) { return power(other, block) / scale(other) > bound; };
            if (bound > 0.0 && std::ranges::none_of(talkers, louder)) blocks.push_back(block);
        }
        return blocks;
    }
};

double meanOver(std::span<const std::size_t> blocks, std::span<const float> powers) {
    double sum = 0.0;
    for (const std::size_t block : blocks) sum += powers[block];
    return sum / static_cast<double>(blocks.size());
}

} // namespace

void discountSpeechBleed(std::span<const Track> tracks, const SongFeatures& song, std::span<Activity> activity) {
    // Bleed has made the first levels too low, so they are refined.
    for (int round = 0; round < 2; ++round) {
        const Panel panel(tracks, song, activity);
        for (const std::size_t i : panel.talkers) {
            const auto blocks = panel.ownBlocks(i, [&panel](std::size_t track) { return panel.activity[track].power; });
            if (blocks.empty()) continue;
            const TrackFeatures& track = song.tracks[i];
            activity[i].power = meanOver(blocks, track.blockPowers);
            activity[i].modelPower =
                meanOver(blocks, track.modelBlocks.empty() ? track.blockPowers : track.modelBlocks);
            activity[i].threshold = std::max(activity[i].threshold, activity[i].power * dbToPower(-10.0));
        }
    }
}

std::vector<std::size_t> findSpareMicrophones(std::span<const Track> tracks, const SongFeatures& song,
                                              std::span<const Activity> activity) {
    const Panel panel(tracks, song, activity);
    const auto isSpare = [&](std::size_t track) {
        const auto sounding = std::ranges::count_if(song.tracks[track].blockPowers,
                                                    [&](float power) { return power > activity[track].threshold; });
        return 10 * std::ssize(panel.ownBlocks(track, [](std::size_t) { return 1.0; })) < sounding;
    };
    std::vector<std::size_t> spare;
    std::ranges::copy_if(panel.talkers, std::back_inserter(spare), isSpare);
    return spare;
}

} // namespace poise
