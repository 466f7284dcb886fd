#pragma once

#include "engine/io/pcm.h"
#include "engine/live/growing_file.h"

#include <string>

namespace poise {

/// A WAV file that is valid at every moment. Its header follows its audio, and never states more than has been written.
/// At 4 GiB it becomes RF64 in place, as EBU Tech 3306 provides.
class GrowingWav {
public:
    static constexpr PcmFormat samples = PcmFormat::int24;

    GrowingWav(const std::filesystem::path& path, int sampleRateHz, std::size_t channels);

    std::size_t bytesPerFrame() const noexcept { return channels_ * bytesPerSample(samples); }

    /// Writes whole frames as `packPcm` gives them, with which the file then ends. Any that it skips are silent.
    void write(std::size_t firstFrame, std::span<const std::byte> packed) const;

    /// Cuts it short, or fills it up with silence.
    void resize(std::size_t frames) const;

    void sync() const { file_.sync(); }
    bool isDeleted() const noexcept { return file_.isDeleted(); }

private:
    void writeHeader(std::size_t frames) const;

    GrowingFile file_;
    std::size_t sampleRateHz_, channels_;
};

} // namespace poise
