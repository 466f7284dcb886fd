#include "engine/render/spool.h"

#include "models/dsp/decibels.h"
#include "models/dsp/vector_ops.h"

namespace poise {

void Spool::append(const AudioBlock& stereo) {
    if (stereo.frames == 0) return;
    blockFrames_.push_back(stereo.frames);
    for (std::size_t side = 0; side < 2; ++side) {
        scratch_.file().writeAt(bytes_, std::as_bytes(stereo[side]));
        bytes_ += stereo[side].size_bytes();
    }
}

PendingFile Spool::write(const std::filesystem::path& path, const OutputFormat& format, double gainDb,
                         const ProgressListener& listener) const {
    AudioWriter writer(path, format);
    AudioBuffer mix(2, blockFrames_.empty() ? 0 : std::ranges::max(blockFrames_));
    const auto gain = static_cast<float>(dbToAmplitude(gainDb));
    Progress writing(listener, "Writing", format.frames);
    std::size_t offset = 0;
    for (const std::size_t frames : blockFrames_) {
        for (std::size_t side = 0; side < 2; ++side) {
            const std::span samples(mix[side], frames);
            offset += scratch_.file().readAt(offset, std::as_writable_bytes(samples));
            scale(samples, gain, samples.data());
        }
        writer.write(mix.block(frames));
        writing.advance(frames);
    }
    return std::move(writer).finish();
}

} // namespace poise
