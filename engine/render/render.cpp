#include "engine/render/render.h"

#include "engine/render/subgroups.h"
#include "models/dsp/vector_ops.h"

namespace poise {
namespace {

/// How much of the song the workers mix before they meet.
constexpr std::size_t chunkFrames = 4 * Fader::stepFrames;

/// The tracks that one task sums.
struct PartialSum {
    std::vector<Fader> faders;
    AudioBuffer audio{2, chunkFrames};

    void fill(std::size_t frames) { playInto(faders, audio.channels(), frames); }
};

} // namespace

Fader Renderer::faderOf(std::size_t track, double masterDb) const {
    const GainCurve* curve = result_.automation.curveOf(track);
    return {session_.tracks[track], mixer_.strips[track], result_.song.sampleRateHz, job_.caches, masterDb, curve};
}

void Renderer::sum(const std::function<void(const AudioBlock&)>& take) const {
    // Floating-point sums depend on their order, so the division follows the tracks alone, never the workers.
    constexpr std::size_t mostSums = 6;
    const auto subgroups = findSubgroups(session_, mixer_, result_, job_.caches);
    std::vector<PartialSum> sums(std::min(subgroups.size(), mostSums));
    for (std::size_t i = 0; const std::vector<std::size_t>& members : subgroups)
        sums[i++ % sums.size()].faders.push_back(
            members.size() == 1 ? faderOf(members.front(), 0.0)
                                : faderOfSubgroup(members, session_, mixer_, result_.song.sampleRateHz, job_.caches));
    AudioBuffer mix(2, chunkFrames);

    // While the sums fill with one chunk, one more task passes on the chunk before.
    Progress mixing(job_.listener, "Mixing", result_.song.samples);
    std::size_t ready = 0;
    for (std::size_t at = 0; at < result_.song.samples || ready > 0; at += ready) {
        const std::size_t frames = std::min(result_.song.samples - at, chunkFrames);
        job_.workers.forEach(sums.size() + 1, [&](std::size_t task) {
            if (task > 0) return sums[task - 1].fill(frames);
            take(mix.block(ready));
        });
        std::swap(mix, sums.front().audio);
        for (const PartialSum& sum : std::span(sums).subspan(1))
            for (std::size_t side = 0; side < 2; ++side) addScaled(sum.audio.block(frames)[side], 1.0F, mix[side]);
        mixing.advance(frames);
        ready = frames;
    }
}

void Renderer::playStem(std::span<const std::size_t> tracks, std::size_t channels,
                        const std::function<void(const AudioBlock&)>& take) const {
    const GainCurve& master = result_.automation.master;
    PartialSum sum;
    for (const std::size_t track : tracks)
        sum.faders.push_back(faderOf(track, master.empty() ? result_.master.gainDb : 0.0));
    for (std::size_t at = 0; at < result_.song.samples; at += chunkFrames) {
        const std::size_t frames = std::min(result_.song.samples - at, chunkFrames);
        sum.fill(frames);
        const auto sides = sum.audio.channels().first(channels);
        if (!master.empty())
            for (float* side : sides) applyCurve(master, result_.song.sampleRateHz, at, {side, frames});
        take({sides, frames});
    }
}

std::vector<WrittenStem> Renderer::renderStems(std::span<const Stem> stems, const OutputFormat& format) const {
    Progress progress(job_.listener, "Writing stems", stems.size() * result_.song.samples);
    return job_.workers.map(stems.size(), [&](std::size_t i) {
        StemWriter writer(stems[i], format);
        playStem(stems[i].tracks, format.channels, [&](const AudioBlock& block) {
            writer.write(block);
            progress.advance(block.frames);
        });
        return std::move(writer).finish();
    });
}

} // namespace poise
