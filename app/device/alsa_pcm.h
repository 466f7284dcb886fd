#pragma once

#include "app/device/audio_device.h"
#include "app/device/sample_coding.h"

#include <alsa/asoundlib.h>

#include <atomic>

namespace poise {

/// One direction of an ALSA device, and one block of its audio. A *period* is ALSA's word for the card's own block.
///
/// What is not `noexcept` throws an `InputError` that gives only the cause. What is `noexcept` is for the audio thread.
class AlsaPcm {
public:
    enum class Transfer {
        done,
        xrun,  ///< The card's buffer has overrun or run dry, and the stream stands until `restart`.
        ended, ///< The card has gone, or the caller asked to stop.
    };

    AlsaPcm(const std::string& id, Direction direction);

    /// Whether it is there, though it may be busy.
    static bool exists(const std::string& id, Direction direction);

    std::size_t mostChannels() const;

    /// The id of the card behind it, or else the name of the ALSA plug-in that stands for one.
    std::string card() const;

    /// Opens every channel up to the highest socket, or more if the card has no fewer, at the nearest rate and period.
    void configure(std::size_t highestSocket, int sampleRateHz, std::size_t periodFrames);
    int sampleRateHz() const noexcept { return sampleRateHz_; }
    std::size_t periodFrames() const noexcept { return periodFrames_; }
    std::size_t bufferFrames() const noexcept { return bufferFrames_; }

    /// After `configure`. The stream starts by itself once `startFrames` have been asked for or written.
    void prepare(std::size_t blockFrames, std::size_t startFrames);

    /// Empties the card's buffer, and makes the stream ready to start again.
    bool restart() noexcept;

    /// Reads or writes the block, and waits for the card as long as that takes.
    Transfer transfer(const std::atomic<bool>& stopping) noexcept;

    /// How many captured frames wait to be read. Empty after an overrun.
    std::optional<std::size_t> backlogFrames() noexcept;

    // The block. Channels count from 0.
    void get(std::size_t channel, float* samples) const noexcept;
    void put(std::size_t channel, const float* samples) noexcept;
    void clear() noexcept { std::ranges::fill(block_, 0); }

private:
    std::size_t offsetOf(std::size_t channel, std::size_t frame) const noexcept;
    snd_pcm_sframes_t transferFrom(std::size_t frame) noexcept;

    std::unique_ptr<snd_pcm_t, decltype(&snd_pcm_close)> pcm_{nullptr, snd_pcm_close};
    Direction direction_;
    SampleCoding coding_;
    bool interleaved_ = true;
    int sampleRateHz_ = 0;
    std::size_t channels_ = 0, periodFrames_ = 0, bufferFrames_ = 0, blockFrames_ = 0;
    std::vector<std::uint8_t> block_;
    std::vector<void*> planes_;
};

} // namespace poise
