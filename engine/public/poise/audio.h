#pragma once

#include <cstddef>
#include <filesystem>
#include <functional>
#include <optional>
#include <stdexcept>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

#pragma GCC visibility push(default)

/// What all the headers of `Poise::engine` share. Any thread may call their functions, and several at once. None keeps
/// a thread running after it returns. A result's `json` is what the command prints with `--json`, and has every figure.
namespace poise {

/// Audio or a file that cannot be read, understood or written. The message is fit to show.
class BadInput : public std::runtime_error {
public:
    using std::runtime_error::runtime_error;
};

/// Settings that make no sense. The message is fit to show, and calls a setting by its flag.
class BadUsage : public std::runtime_error {
public:
    using std::runtime_error::runtime_error;
};

/// Told how far a stage of the work has come, from 0 to 1, on one thread at a time. It may throw to cancel the work.
using OnProgress = std::function<void(std::string_view stage, double fraction)>;

/// Samples that the caller owns, and that Poise reads where they lie. Full scale is 1.
struct AudioView {
    std::variant<const float*, const double*> samples{};
    std::size_t frames = 0, channels = 1;
    int sampleRateHz = 48000;

    // These count samples, and may be zero or negative. As they stand, the samples are interleaved.
    std::optional<std::ptrdiff_t> frameStride{};
    std::ptrdiff_t channelStride = 1;
};

/// Interleaved samples that Poise has made.
struct InterleavedAudio {
    std::vector<float> samples{};
    std::size_t channels = 1;
    int sampleRateHz = 48000;

    AudioView view() const noexcept { return {samples.data(), samples.size() / channels, channels, sampleRateHz}; }
};

/// It is taken as a WAV file of floats with this name would be. Messages and results call that file NAME.array.
struct NamedAudio {
    std::string name;
    AudioView audio;
};

/// A path is whatever the command takes: a file, a folder, a ZIP file or a session.
using PathOrAudio = std::variant<std::filesystem::path, NamedAudio>;

/// As --spl, --field, --global and --filter. What is left empty keeps its default, or a session's value.
struct ListeningSettings {
    std::optional<double> splDb{};
    std::string field{}, global{}, filter{};
};

/// As --block-size, --absolute-gate and --relative-gate.
struct GatingSettings {
    std::optional<double> blockSeconds{}, absoluteLufs{}, relativeLu{};
};

struct DecodedFile {
    InterleavedAudio audio;
    std::vector<std::string> warnings;
};

/// Decodes a file of any format that Poise reads. The path may lead into a ZIP file, as "song.zip/Kick.flac" does.
DecodedFile readAudio(const std::filesystem::path& file, const OnProgress& onProgress = {});

} // namespace poise

#pragma GCC visibility pop
