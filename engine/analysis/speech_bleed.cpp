#include "engine/analysis/speech_bleed.h"

#include "engine/analysis/spare_microphones.h"
#include "engine/support/statistics.h"
#include "models/dsp/decibels.h"

namespace poise {
namespace {

std::vector<GatedMicrophone> gatedMicrophonesOf(std::span<const Track> tracks, const SongFeatures& song,
                                                std::span<const Activity> activity) {
    std::vector<GatedMicrophone> all;
    double loudest = 0.0;
    for (std::size_t i = 0; i < tracks.size(); ++i) {
        if (!tracks[i].role->isTalker() || activity[i].silent) continue;
        all.push_back({i, song.tracks[i].blockPowers, activity[i].power, activity[i].threshold});
        loudest = std::max(loudest, activity[i].power);
    }
    for (GatedMicrophone& each : all) {
        // Speech has pauses between its words, which its frames show.
        const std::vector<float>& frames = song.tracks[each.track].framePowers;
        const double overNoise =
            statistics::quantile(std::vector<double>(frames.begin(), frames.end()), 0.05) * dbToPower(8.0);
        // The gate of a microphone that nobody uses lies under its own noise, which would lead in every pause.
        if (each.usualPower < loudest * dbToPower(-15.0)) each.speechGate = std::max(each.speechGate, overNoise);
        each.noiseGate = std::clamp(overNoise, each.speechGate * dbToPower(-20.0), each.speechGate);
    }
    return all;
}

/// By track, the blocks of each talker's own speech.
std::map<std::size_t, std::vector<std::size_t>> turnsAmong(std::span<const GatedMicrophone> microphones) {
    std::map<std::size_t, std::vector<std::size_t>> turns;
    const SpeechTurns found(microphones);
    for (std::size_t block = 0; block < found.leaders().size(); ++block) {
        if (found.leaders()[block] == SpeechTurns::nobody) continue;
        const GatedMicrophone& leader = microphones[static_cast<std::size_t>(found.leaders()[block])];
        if (leader.powers[block] > leader.speechGate) turns[leader.track].push_back(block);
    }
    return turns;
}

double meanOver(std::span<const std::size_t> blocks, std::span<const float> powers) {
    double sum = 0.0;
    for (const std::size_t block : blocks) sum += powers[block];
    return sum / static_cast<double>(blocks.size());
}

void measureIn(std::span<const std::size_t> blocks, const TrackFeatures& track, Activity& activity) {
    activity.power = meanOver(blocks, track.blockPowers);
    activity.modelPower = meanOver(blocks, track.modelBlocks.empty() ? track.blockPowers : track.modelBlocks);
    activity.threshold = std::max(activity.threshold, activity.power * dbToPower(-10.0));
}

/// The median leaves out the moments in which both talk.
double spillIn(std::span<const std::size_t> blocks, std::span<const float> from, std::span<const float> into) {
    constexpr std::size_t enough = 1000;
    std::vector<double> ratios;
    for (std::size_t i = 0; i < blocks.size(); i += 1 + blocks.size() / enough) {
        const std::size_t block = blocks[i];
        ratios.push_back(block < into.size() ? into[block] / from[block] : 0.0);
    }
    return statistics::median(ratios);
}

} // namespace

std::vector<PanelMicrophone> findSpeechBleed(std::span<const Track> tracks, const SongFeatures& song,
                                             std::span<Activity> activity) {
    const auto all = gatedMicrophonesOf(tracks, song, activity);
    if (all.empty()) return {};
    const auto used = withoutSpareMicrophones(all, tracks);
    auto turns = turnsAmong(used);

    std::vector<PanelMicrophone> panel;
    for (const GatedMicrophone& each : all) {
        const std::vector<std::size_t>& own = turns[each.track];
        panel.push_back({each.track, std::ranges::count(used, each.track, &GatedMicrophone::track) == 0});
        for (const GatedMicrophone& other : all)
            panel.back().spill.push_back(own.empty() || &other == &each ? 0.0
                                                                        : spillIn(own, each.powers, other.powers));
        if (!own.empty()) measureIn(own, song.tracks[each.track], activity[each.track]);
    }
    return panel;
}

} // namespace poise
