#include "engine/analysis/speech_bleed.h"

#include "engine/analysis/spare_microphones.h"
#include "engine/support/statistics.h"
#include "models/dsp/decibels.h"

#include <numeric>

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

/// The blocks in which a microphone has speech, and leads the others by at least this much.
std::vector<std::size_t> blocksWithLead(float leastDb, const GatedMicrophone& microphone, SpeechTurns::Microphone place,
                                        const SpeechTurns& turns) {
    std::vector<std::size_t> blocks;
    for (std::size_t block = 0; block < microphone.powers.size(); ++block)
        if (microphone.powers[block] > microphone.speechGate && turns.leadDb(place, block) >= leastDb)
            blocks.push_back(block);
    return blocks;
}

double meanOver(std::span<const std::size_t> blocks, std::span<const float> powers) {
    double sum = 0.0;
    for (const std::size_t block : blocks) sum += powers[block];
    return sum / static_cast<double>(blocks.size());
}

void measureIn(std::span<const std::size_t> blocks, const TrackFeatures& track, Activity& activity) {
    if (blocks.empty()) return;
    activity.power = meanOver(blocks, track.blockPowers);
    activity.modelPower = meanOver(blocks, track.modelBlocks.empty() ? track.blockPowers : track.modelBlocks);
    activity.threshold = std::max(activity.threshold, activity.power * dbToPower(-10.0));
}

double powerOfHop(const TrackFeatures& track, std::size_t hop) {
    const std::size_t first = std::min(hop * framesPerHop, track.framePowers.size());
    const std::size_t end = std::min(first + framesPerHop, track.framePowers.size());
    return std::accumulate(track.framePowers.data() + first, track.framePowers.data() + end, 0.0);
}

/// Spill comes with every syllable. Another voice does not, so the lowest ratios show the spill even if both mostly
/// talk at once.
double spillIn(std::span<const std::size_t> blocks, const TrackFeatures& from, const TrackFeatures& into) {
    constexpr std::size_t enough = 1000;
    constexpr double widestSpreadDb = 5.0;
    std::vector<double> ratios;
    for (std::size_t i = 0; i < blocks.size(); i += 1 + blocks.size() / enough) {
        const std::size_t hop = blocks[i] + hopsPerBlock / 2;
        const double power = powerOfHop(from, hop);
        if (power > framesPerHop * from.blockPowers[blocks[i]] / 2.0) ratios.push_back(powerOfHop(into, hop) / power);
    }
    if (ratios.empty()) return 0.0;
    return std::min(statistics::median(ratios), statistics::quantile(ratios, 0.05) * dbToPower(widestSpreadDb));
}

} // namespace

std::vector<PanelMicrophone> findSpeechBleed(std::span<const Track> tracks, const SongFeatures& song,
                                             std::span<Activity> activity) {
    const auto all = gatedMicrophonesOf(tracks, song, activity);
    if (all.empty()) return {};
    const auto used = withoutSpareMicrophones(all, tracks, song);
    const SpeechTurns turns(used);

    std::vector<PanelMicrophone> panel;
    std::vector<std::size_t> indistinct;
    for (const GatedMicrophone& each : all) {
        const auto place = std::ranges::find(used, each.track, &GatedMicrophone::track) - used.begin();
        panel.push_back({each.track, place == std::ssize(used), std::vector(all.size(), 0.0)});
        if (panel.back().isSpare) continue;
        const auto own = blocksWithLead(0.0F, each, place, turns);
        measureIn(own, song.tracks[each.track], activity[each.track]);

        const auto clear = blocksWithLead(SpeechTurns::clearLeadDb, each, place, turns);
        if (2 * clear.size() <= own.size()) {
            indistinct.push_back(panel.size() - 1);
            continue;
        }
        for (std::size_t other = 0; other < all.size(); ++other)
            if (&all[other] != &each)
                panel.back().spill[other] = spillIn(clear, song.tracks[each.track], song.tracks[all[other].track]);
    }
    for (PanelMicrophone& each : panel)
        for (const std::size_t other : indistinct) each.spill[other] = 0.0;
    return panel;
}

} // namespace poise
