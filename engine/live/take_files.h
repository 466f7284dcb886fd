#pragma once

#include "engine/live/growing_wav.h"
#include "engine/tracks/take_list.h"
#include "models/audio_block.h"
#include "models/dsp/frame_clock.h"

#include <deque>

namespace poise {

/// What a take keeps of one frame of the core.
struct TakeFrame {
    AudioBuffer lines;          ///< Those of each of the take's files in turn.
    std::vector<float> gainsDb; ///< Those that are reached as it ends: the channels', and then the master's.
    std::size_t number = 0;     ///< Since the core started.
    unsigned take = 0;          ///< Which of a recorder's takes it is for.
};

/// The audio of a take: a file for each channel, then the main mix, and then any stream.
struct TakeFormat {
    struct Sound {
        std::size_t lines;
        std::size_t latencySamples = 0; ///< It is moved earlier by this much, to be in step with the inputs.
    };

    FrameClock clock;
    std::vector<Sound> sounds{};

    std::size_t lines() const noexcept;
    std::size_t bytesPerSecond() const noexcept; ///< On the disk, with the fader moves.
};

/// The files of one take, which are valid at every moment. Failures throw an `InputError`.
class TakeFiles {
public:
    /// The folder must be empty. The take starts with the core's frame of this number.
    TakeFiles(std::filesystem::path folder, TakeFormat format, const TakeList& list, std::size_t firstFrame);

    /// Of what every file holds.
    std::size_t frames() const noexcept { return frames_; }

    /// The frames must follow one another, and lose their NaNs. Any that are missing before them become silence.
    void write(std::span<TakeFrame> frames);

    /// Whether all its audio has been. The system would let it be written on, to nowhere.
    bool isDeleted() const noexcept { return std::ranges::all_of(sounds_, &GrowingWav::isDeleted); }

    /// For the same files.
    void replaceList(const TakeList& list) const;

    /// Gives all the files one length, also after a failure.
    void finish() const;

    /// Returns when the disk has all that was written before. It is for a second thread, beside the one that writes.
    void sync() const;

private:
    std::size_t samplesBefore(std::size_t frame) const noexcept;
    void writeSound(std::size_t sound, std::size_t firstLine, std::span<TakeFrame> frames);
    std::size_t writeMoves(std::span<const TakeFrame> frames) const;

    std::filesystem::path folder_;
    TakeFormat format_;
    std::size_t firstFrame_, frames_ = 0;
    std::deque<GrowingWav> sounds_;
    GrowingFile moves_;
    std::size_t movesBytes_ = 0;
    std::vector<float> interleaved_;
    std::vector<std::byte> packed_;
};

} // namespace poise
