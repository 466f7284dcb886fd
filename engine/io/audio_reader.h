#pragma once

#include "engine/io/caches.h"
#include "engine/io/container.h"
#include "engine/io/file_part.h"
#include "engine/io/formats/recorder_notes.h"
#include "engine/io/origin.h"
#include "engine/support/errors.h"
#include "models/channel_layout.h"

#include <filesystem>
#include <memory>
#include <span>
#include <string>
#include <vector>

namespace poise {

/// How a file holds its samples.
enum class Coding { integer, floating, lossy };

/// Which of a file's audio streams is read.
struct StreamInfo {
    std::size_t number = 1, count = 1;
    std::string title{};
    bool hasPicture = false; ///< The file is a film.

    // The time before a stream starts is either read as silence, or left out as that of a longer recording.
    double leadingSeconds = 0.0, omittedSeconds = 0.0;
};

struct AudioInfo {
    int sampleRateHz = 0;
    ChannelLayout layout;
    std::size_t frames = 0; ///< Unless `exactLength`, a guess that is fit only for a progress bar.
    bool exactLength = false;
    Origin origin = Origin::elsewhere;
    Coding coding = Coding::floating;
    Container container = Container::unknown;
    bool statesLayout = false; ///< Otherwise `layout` is only the usual one for so many channels.
    bool isJoined = false;     ///< From several pieces.
    StreamInfo stream{};
    RecorderNotes notes{};

    std::size_t channels() const noexcept { return layout.size(); }
    bool isAmbisonic() const noexcept { return poise::isAmbisonic(layout.front()); }

    /// The same audio in other channels.
    AudioInfo withLayout(ChannelLayout other) const;
};

/// The refusal of a file that is whole, but is a picture or a silent film.
class NoAudio : public InputError {
public:
    explicit NoAudio(const std::filesystem::path& file) : InputError(file, "it holds no audio") {}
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

/// Chooses a decoder by the file's content. The audio starts at the file's time zero, so one that starts late in its
/// film has silence before it. Reading fails if the file is written to meanwhile.
std::unique_ptr<AudioReader> openAudio(const File& file, const FilePart& part = {});
/// The same, but the path may lead into a ZIP file or to audio in memory, and the caches may spare a later reading the
/// decoding.
std::unique_ptr<AudioReader> openAudio(const std::filesystem::path& path, Caches& caches, const FilePart& part = {});

} // namespace poise
