#pragma once

#include "engine/io/caches.h"
#include "engine/io/container.h"
#include "engine/io/file_part.h"
#include "engine/io/origin.h"
#include "models/channel_layout.h"

#include <filesystem>
#include <memory>
#include <span>
#include <string>
#include <vector>

namespace poise {

/// How a file holds its samples.
enum class Coding { integer, floating, lossy };

struct AudioInfo {
    int sampleRateHz = 0;
    ChannelLayout layout;
    std::size_t frames = 0; ///< Unless `exactLength`, a guess that is fit only for a progress bar.
    bool exactLength = false;
    Origin origin = Origin::elsewhere;
    Coding coding = Coding::floating;
    Container container = Container::unknown;

    std::size_t channels() const noexcept { return layout.size(); }
};

/// A stream of audio, read once from start to end. Failures throw an `InputError` that names the file.
class AudioReader {
public:
    virtual ~AudioReader() = default;

    const AudioInfo& info() const noexcept { return info_; }

    /// Fills one buffer for each channel with finite samples. Returns fewer frames than asked for only at the end.
    virtual std::size_t read(std::span<float* const> channels, std::size_t frames) = 0;

    /// Passes over so many frames. Call it at most once, before any `read`. Where the format allows it is quick, and a
    /// lossy file may then give slightly other samples than when it is read through.
    virtual void startAt(std::size_t frame);

    /// What the user should know about the audio read so far.
    virtual std::vector<std::string> warnings() const = 0;

protected:
    explicit AudioReader(AudioInfo info) noexcept : info_(std::move(info)) {}

private:
    AudioInfo info_;
};

/// Chooses a decoder by the file's content.
std::unique_ptr<AudioReader> openAudio(const File& file, const FilePart& part = {});
/// The same, but the path may lead into a ZIP file, and the caches may spare a later reading the decoding.
std::unique_ptr<AudioReader> openAudio(const std::filesystem::path& path, Caches& caches, const FilePart& part = {});

} // namespace poise
