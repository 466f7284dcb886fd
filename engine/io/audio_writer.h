#pragma once

#include "engine/io/file.h"
#include "engine/io/origin.h"
#include "engine/io/output_tags.h"
#include "engine/io/pcm.h"
#include "engine/support/random.h"
#include "models/audio_block.h"
#include "models/channel_layout.h"

#include <memory>

struct sf_private_tag;

namespace poise {

struct OutputFormat {
    static constexpr std::size_t unknownLength = std::size_t{1} << 48U;

    int sampleRateHz = 48000;
    std::size_t channels = 2;
    PcmFormat samples = PcmFormat::int24; ///< 16 bits are dithered.
    Origin origin = Origin::elsewhere;
    std::size_t frames = 0; ///< How many will be written: a WAV file that would pass 4 GB becomes RF64.

    // Only a WAV file holds these.
    ChannelLayout speakers{};                ///< For its channel mask, in the order of the mask. Empty for none.
    std::vector<std::string> channelNames{}; ///< For its iXML. Empty for none.

    OutputTags tags{};
};

/// Throws a `UsageError` unless the name ends in .wav or .flac and that format can hold such samples.
void checkOutputFormat(const std::filesystem::path& path, PcmFormat samples);

/// A writer that writes WAV or FLAC, by the name's extension. The same audio always gives the same bytes.
class AudioWriter {
public:
    AudioWriter(const std::filesystem::path& path, const OutputFormat& format);

    void write(const AudioBlock& block);

    /// For a file that must outlive a crash: gives it its name now, with a header that fits what has been written.
    /// Call it as often as wanted, in place of `finish`.
    void publish();

    /// Completes the file. It appears under its name when the result is committed.
    [[nodiscard]] PendingFile finish() &&;

private:
    void describeChannels();
    void addChunk(std::string_view name, std::string body);
    void writeInterleaved(std::span<float> samples);
    [[noreturn]] void fail(std::string_view cause) const;

    PendingFile pending_;
    OutputFormat format_;
    bool flac_;
    bool published_ = false;
    std::unique_ptr<sf_private_tag, int (*)(sf_private_tag*)> handle_{nullptr, nullptr};
    Random dither_;
    std::vector<float> interleaved_;
    std::vector<std::byte> packed_;
};

class AudioReader;

/// All that a reader has left, at its own rate. Its channels keep their speakers and names, in WAV's order.
[[nodiscard]] PendingFile audioFile(const std::filesystem::path& path, AudioReader& reader, PcmFormat samples,
                                    Origin origin);

} // namespace poise
