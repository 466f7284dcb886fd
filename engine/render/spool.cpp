#include "engine/render/spool.h"

namespace poise {

void Spool::append(const AudioBlock& stereo) {
    if (stereo.frames == 0) return;
    blockFrames_.push_back(stereo.frames);
    for (std::size_t side = 0; side < 2; ++side) {
        scratch_.file().writeAt(bytes_, std::as_bytes(stereo[side]));
        bytes_ += stereo[side].size_bytes();
    }
}

void Spool::play(const GainCurve& gain, Progress progress, const std::function<void(const AudioBlock&)>& take) const {
    AudioBuffer mix(2, blockFrames_.empty() ? 0 : std::ranges::max(blockFrames_));
    std::size_t offset = 0;
    std::size_t played = 0;
    for (const std::size_t frames : blockFrames_) {
        for (float* side : mix.channels()) {
            const std::span samples(side, frames);
            offset += scratch_.file().readAt(offset, std::as_writable_bytes(samples));
            applyCurve(gain, sampleRateHz_, played, samples);
        }
        take(mix.block(frames));
        played += frames;
        progress.advance(frames);
    }
}

PendingFile Spool::write(const std::filesystem::path& path, const OutputFormat& format, const GainCurve& gain,
                         const ProgressListener& listener) const {
    AudioWriter writer(path, format);
    play(gain, {listener, "Writing", frames()}, [&](const AudioBlock& block) {
        writer.write({block.channels.first(format.channels), block.frames});
    });
    return std::move(writer).finish();
}

} // namespace poise
