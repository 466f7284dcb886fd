#pragma once

#include <cstddef>
#include <filesystem>
#include <memory>
#include <span>
#include <variant>

/// Samples that a program holds in memory, and lends to Poise in place of a file.
namespace poise {

class AudioReader;
struct FilePart;

/// A view of samples in any order. The strides count samples, and may be zero or negative.
struct MemoryAudio {
    std::variant<const float*, const double*> samples;
    std::size_t frames = 0, channels = 1;
    std::ptrdiff_t frameStride = 1, channelStride = 1;
    int sampleRateHz = 0;

    /// Copies frames that it has, from `first` on, to a buffer for each channel, from `offset` on.
    void copy(std::size_t first, std::size_t count, std::span<float* const> to, std::size_t offset = 0) const noexcept;

    /// It changes when the samples do.
    std::uint64_t fingerprint() const;
};

/// The path that stands for a sound in memory, in sessions and in messages. Its stem is the name.
std::filesystem::path pathInMemory(std::string_view name);

/// Reads it as a WAV file of floats would be read. Errors and warnings give the path.
std::unique_ptr<AudioReader> memoryReader(const std::filesystem::path& path, const MemoryAudio& audio,
                                          const FilePart& part);

} // namespace poise
