#include "engine/render/ride_stems.h"

#include "engine/session/mixer_state.h"
#include "engine/session/panning.h"
#include "models/dsp/vector_ops.h"

namespace poise {

RideStems::RideStems(const Session& session, std::span<const std::size_t> linesOfTracks, std::span<const Stem> stems,
                     const OutputFormat& format, std::size_t latencySamples) {
    const MixerState mixer = mixerStateOf(session);
    std::vector<Send> sends;
    std::size_t firstLine = 0;
    for (std::size_t i = 0; i < session.tracks.size(); ++i) {
        const std::size_t lines = linesOfTracks[i];
        sends.push_back({{firstLine, firstLine + lines - 1}, panGains(mixer.strips[i].pan, lines)});
        firstLine += lines;
    }
    for (const Stem& stem : stems) {
        outputs_.push_back({StemWriter(stem, format), {}, {DelayLine(latencySamples), DelayLine(latencySamples)}});
        for (const std::size_t track : stem.tracks) outputs_.back().sends.push_back(sends[track]);
    }
}

void RideStems::write(const AudioBlock& lines, const float* masterGains, std::size_t skipped, Workers& workers) {
    workers.forEach(outputs_.size(), [&](std::size_t index) {
        Output& output = outputs_[index];
        AudioBuffer audio(2, lines.frames);
        for (std::size_t side = 0; side < 2; ++side) {
            for (const Send& send : output.sends)
                addScaled(lines[send.lines[side]], static_cast<float>(send.pan[side]), audio[side]);
            for (std::size_t i = 0; i < lines.frames; ++i)
                audio[side][i] = output.delays[side](audio[side][i]) * masterGains[i];
        }
        output.writer.write(
            {std::array<const float*, 2>{audio[0] + skipped, audio[1] + skipped}, lines.frames - skipped});
    });
}

std::vector<WrittenStem> RideStems::finish() && {
    std::vector<WrittenStem> written;
    for (Output& output : outputs_) written.push_back(std::move(output.writer).finish());
    return written;
}

} // namespace poise
