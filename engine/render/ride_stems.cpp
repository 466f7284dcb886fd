#include "engine/render/ride_stems.h"

#include "engine/session/mixer_state.h"
#include "engine/session/panning.h"

namespace poise {

RideStems::RideStems(const Session& session, const SongFeatures& song, std::span<const std::filesystem::path> paths,
                     std::size_t latencySamples, const std::vector<bool>& mayClip) {
    const MixerState mixer = mixerStateOf(session);
    std::size_t firstLine = 0;
    for (std::size_t i = 0; i < session.tracks.size(); ++i) {
        const std::size_t lines = song.tracks[i].channels;
        const PcmFormat samples = mayClip[i] ? PcmFormat::float32 : session.samples;
        stems_.push_back({AudioWriter(paths[i], {song.sampleRateHz, 2, samples, Origin::poiseStem, song.samples}),
                          {firstLine, firstLine + lines - 1},
                          panGains(mixer.strips[i].pan, lines),
                          {DelayLine(latencySamples), DelayLine(latencySamples)}});
        firstLine += lines;
    }
}

void RideStems::write(const AudioBlock& lines, const float* masterGains, std::size_t skipped, Workers& workers) {
    workers.forEach(stems_.size(), [&](std::size_t index) {
        Stem& stem = stems_[index];
        AudioBuffer audio(2, lines.frames);
        for (std::size_t side = 0; side < 2; ++side) {
            const auto line = lines[stem.lines[side]];
            const auto pan = static_cast<float>(stem.pan[side]);
            for (std::size_t i = 0; i < line.size(); ++i)
                audio[side][i] = pan * stem.delays[side](line[i]) * masterGains[i];
        }
        stem.writer.write(
            {std::array<const float*, 2>{audio[0] + skipped, audio[1] + skipped}, lines.frames - skipped});
    });
}

std::vector<PendingFile> RideStems::finish() && {
    std::vector<PendingFile> files;
    for (Stem& stem : stems_) files.push_back(std::move(stem.writer).finish());
    return files;
}

} // namespace poise
