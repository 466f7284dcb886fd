#include "engine/render/render.h"

#include "engine/support/errors.h"
#include "engine/tracks/fader.h"
#include "models/dsp/decibels.h"
#include "models/dsp/vector_ops.h"
#include "models/energy/programme_meter.h"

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

/// Floating-point sums depend on their order, so the division follows the tracks alone, never the workers.
std::vector<PartialSum> divideIntoSums(const Session& session, int sampleRateHz, Caches& caches) {
    const std::vector<Track>& tracks = session.tracks;
    const MixerState mixer = mixerStateOf(session);
    constexpr std::size_t mostSums = 6;
    std::vector<PartialSum> sums(std::min(tracks.size(), mostSums));
    for (std::size_t i = 0; i < tracks.size(); ++i)
        sums[i % sums.size()].faders.emplace_back(tracks[i], mixer.strips[i], sampleRateHz, caches);
    return sums;
}

} // namespace

Master chooseMaster(const ProgrammeMeter& meter, std::optional<double> wantedLufs, double ceilingDbtp) {
    const auto peakDbtp = meter.reading().truePeakDbtp;
    if (!peakDbtp || !wantedLufs) return {0.0, MasterLimit::silence, meter.integratedLufsAfter(0.0), peakDbtp};

    // Rounded down, so that the fader's step never costs the ceiling.
    Master master{.gainDb = roundToFaderStep(ceilingDbtp - *peakDbtp - 0.005),
                  .setBy = MasterLimit::truePeak,
                  .integratedLufs = {},
                  .truePeakDbtp = {}};
    // Lowering the mix can take its quietest blocks under the absolute gate, so measure again after each move.
    for (int round = 0; round < 3; ++round) {
        const auto lufs = meter.integratedLufsAfter(master.gainDb);
        if (!lufs || *lufs <= *wantedLufs) break;
        master.gainDb = roundToFaderStep(master.gainDb + *wantedLufs - *lufs);
        master.setBy = MasterLimit::loudness;
    }
    master.integratedLufs = meter.integratedLufsAfter(master.gainDb);
    master.truePeakDbtp = *peakDbtp + master.gainDb;
    return master;
}

Master keepMaster(const ProgrammeMeter& meter, double fullMixDb, double ceilingDbtp) {
    const auto peakDbtp = meter.reading().truePeakDbtp;
    if (!peakDbtp || *peakDbtp + fullMixDb > 0.0) return chooseMaster(meter, 0.0, ceilingDbtp);
    return {fullMixDb, MasterLimit::fullMix, meter.integratedLufsAfter(fullMixDb), *peakDbtp + fullMixDb};
}

void Renderer::play(ProgrammeMeter& meter, Spool* spool) const {
    auto sums = divideIntoSums(session_, song_.sampleRateHz, job_.caches);
    AudioBuffer mix(2, chunkFrames);

    // While the sums fill with one chunk, one more task meters and stores the chunk before.
    Progress mixing(job_.listener, "Mixing", song_.samples);
    std::size_t ready = 0;
    for (std::size_t at = 0; at < song_.samples || ready > 0; at += ready) {
        const std::size_t frames = std::min(song_.samples - at, chunkFrames);
        job_.workers.forEach(sums.size() + 1, [&](std::size_t task) {
            if (task > 0) return sums[task - 1].fill(frames);
            meter.process(mix.block(ready));
            if (spool) spool->append(mix.block(ready));
        });
        std::swap(mix, sums.front().audio);
        for (const PartialSum& sum : std::span(sums).subspan(1))
            for (std::size_t side = 0; side < 2; ++side) addScaled(sum.audio.block(frames)[side], 1.0F, mix[side]);
        mixing.advance(frames);
        ready = frames;
    }
}

Master Renderer::meter(std::optional<double> loudnessLufs, Spool* spool) const {
    ProgrammeMeter meter(song_.sampleRateHz, defaultLayout(2));
    play(meter, spool);
    const Master master = chooseMaster(meter, loudnessLufs, staticCeilingDbtp);
    if (!std::isfinite(master.gainDb)) throw InputError("the tracks and their gains are too loud to add up");
    return master;
}

Master Renderer::meterAt(double fullMixDb, Spool* spool) const {
    ProgrammeMeter meter(song_.sampleRateHz, defaultLayout(2));
    play(meter, spool);
    return keepMaster(meter, fullMixDb, staticCeilingDbtp);
}

std::vector<WrittenStem> Renderer::renderStems(std::span<const Stem> stems, const OutputFormat& format,
                                               double masterGainDb) const {
    const MixerState mixer = mixerStateOf(session_);
    Progress progress(job_.listener, "Writing stems", stems.size() * song_.samples);
    return job_.workers.map(stems.size(), [&](std::size_t i) {
        PartialSum sum;
        for (const std::size_t track : stems[i].tracks)
            sum.faders.emplace_back(session_.tracks[track], mixer.strips[track], song_.sampleRateHz, job_.caches,
                                    masterGainDb);
        StemWriter writer(stems[i], format);
        for (std::size_t at = 0; at < song_.samples; at += chunkFrames) {
            const std::size_t frames = std::min(song_.samples - at, chunkFrames);
            sum.fill(frames);
            writer.write(sum.audio.block(frames));
            progress.advance(frames);
        }
        return std::move(writer).finish();
    });
}

} // namespace poise
