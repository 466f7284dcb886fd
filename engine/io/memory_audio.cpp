#include "engine/io/memory_audio.h"

#include "engine/io/file_reader.h"
#include "engine/io/pcm.h"
#include "models/audio_block.h"
#include "models/dsp/vector_ops.h"

#include <fmt/format.h>

#include <array>
#include <bit>

namespace poise {
namespace {

constexpr std::ptrdiff_t signedSize(std::size_t size) noexcept {
    return static_cast<std::ptrdiff_t>(size);
}

void copyInterleaved(const float* from, std::size_t frames, std::span<float* const> to, std::size_t offset) noexcept {
    if (to.size() > 1) return deinterleave(from, frames, to, offset);
    std::copy_n(from, frames, to.front() + offset);
}

void copyInterleaved(const double* from, std::size_t frames, std::span<float* const> to, std::size_t offset) noexcept {
    if (to.size() == 1) return roundToFloats(from, {to.front() + offset, frames});
    std::array<float, 2048> rounded; // It is written before it is read.
    const std::size_t step = rounded.size() / to.size();
    for (std::size_t done = 0; done < frames; done += step) {
        const std::size_t count = std::min(step, frames - done);
        roundToFloats(from + done * to.size(), std::span(rounded).first(count * to.size()));
        deinterleave(rounded.data(), count, to, offset + done);
    }
}

MemoryAudio channelOf(MemoryAudio audio, std::size_t channel) {
    std::visit([&](auto*& first) { first += signedSize(channel) * audio.channelStride; }, audio.samples);
    audio.channels = 1;
    return audio;
}

class MemoryReader final : public AudioReader {
public:
    MemoryReader(std::filesystem::path path, const MemoryAudio& audio, const AudioInfo& info, const FilePart& part)
        : AudioReader(part.channels.empty() ? info : info.withLayout(defaultLayout(part.channels.size()))),
          path_(std::move(path)), audio_(audio), picks_(part.channels) {}

    std::size_t read(std::span<float* const> channels, std::size_t frames) override {
        const std::size_t count = std::min(frames, audio_.frames - position_);
        if (picks_.empty()) audio_.copy(position_, count, channels);
        for (std::size_t c = 0; c < picks_.size(); ++c)
            channelOf(audio_, picks_[c] - 1).copy(position_, count, channels.subspan(c, 1));
        for (float* channel : channels) silenced_ += silenceNonFinite({channel, count});
        position_ += count;
        return count;
    }

    void startAt(std::size_t frame) override { position_ = std::min(frame, audio_.frames); }

    std::vector<std::string> warnings() const override {
        if (silenced_ == 0) return {};
        return {fmt::format("{}: {} ({})", path_.string(), silencedSamplesText, silenced_)};
    }

private:
    std::filesystem::path path_;
    MemoryAudio audio_;
    std::vector<std::size_t> picks_; ///< Counted from 1.
    std::size_t position_ = 0, silenced_ = 0;
};

} // namespace

void MemoryAudio::copy(std::size_t first, std::size_t count, std::span<float* const> to,
                       std::size_t offset) const noexcept {
    const auto copyFrom = [&](const auto* start) {
        if (count == 0) return;
        start += signedSize(first) * frameStride;
        if (frameStride == signedSize(channels) && (channelStride == 1 || channels == 1))
            return copyInterleaved(start, count, to, offset);
        for (std::size_t c = 0; c < channels; ++c) {
            const auto* from = start + signedSize(c) * channelStride;
            if (frameStride == 1)
                copyInterleaved(from, count, to.subspan(c, 1), offset);
            else
                for (std::size_t i = 0; i < count; ++i)
                    to[c][offset + i] = static_cast<float>(from[signedSize(i) * frameStride]);
        }
    };
    if (const auto* floats = std::get_if<const float*>(&samples)) copyFrom(*floats);
    if (const auto* doubles = std::get_if<const double*>(&samples)) copyFrom(*doubles);
}

std::uint64_t MemoryAudio::fingerprint() const {
    constexpr std::size_t step = 4096;
    AudioBuffer audio(channels, step);
    std::uint64_t all = 0;
    for (std::size_t at = 0; at < frames; at += step) {
        const std::size_t count = std::min(step, frames - at);
        copy(at, count, audio.channels());
        // These two sums cost a fraction of what a hash of the bytes would.
        for (const float* channel : audio.channels())
            for (const double sum : {sumOf({channel, count}), dot({channel, count}, channel)})
                all = 0x100000001b3U * (all ^ std::bit_cast<std::uint64_t>(sum)) + (all >> 32U);
    }
    return all;
}

std::filesystem::path pathInMemory(std::string_view name) {
    return std::string(name) + ".array";
}

std::unique_ptr<AudioReader> memoryReader(const std::filesystem::path& path, const MemoryAudio& audio,
                                          const FilePart& part) {
    requireChannelCount(path, audio.channels);
    const AudioInfo info{audio.sampleRateHz, defaultLayout(audio.channels), audio.frames, true};
    requireReadable(path, info, part);
    return std::make_unique<MemoryReader>(path, audio, info, part);
}

} // namespace poise
