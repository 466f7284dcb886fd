#pragma once

#include "app/device/audio_device.h"
#include "app/studio/meters.h"
#include "app/studio/mix_preview.h"
#include "engine/playback/player.h"

#include <set>

namespace poise {

/// What the A/B switch chooses among.
enum class Version { asItCame, mix, otherModel };

using DeviceOpener = std::function<std::unique_ptr<AudioDevice>(const DeviceRequest&)>;

/// The window's playback control, which plays a song as it is being edited. The device is opened when it is first
/// needed.
class Transport final : private AudioClient {
public:
    using Time = MixPreview::Time;

    struct Loop {
        double start = 0.0, end = 0.0;
        bool on = false;
    };

    /// The preview must outlive it.
    Transport(const MixPreview& preview, DeviceOpener opener) : preview_(preview), opener_(std::move(opener)) {}

    /// Call it many times a second. Throws an `InputError`, and stops, if a file or the device has gone.
    void follow(const Session& session, Time now);

    /// Throws an `InputError` if there is no device.
    void setPlaying(bool playing);
    bool playing() const noexcept { return player_ && player_->playing(); }

    /// Stops, and lets go of the device.
    void release();

    double length() const noexcept { return preview_.solved()->seconds(); }
    double seconds() const noexcept { return player_ ? player_->seconds() : seconds_; }
    void seek(double seconds);

    const Loop& loop() const noexcept { return loop_; }

    /// One of under a quarter of a second stands for the whole song. Playing goes into it.
    void setLoop(Loop loop);

    /// While it is not ready, the mix plays. All that are ready play at one loudness.
    Version version = Version::mix;
    bool isReady(Version which) const noexcept { return solvedFor(which) != nullptr; }

    std::set<std::string> solos; ///< Their effect returns are heard too.
    std::string selected;        ///< The track whose pattern is metered.

    /// Null until something has played.
    const PlaybackMeters* meters() const noexcept { return meters_.get(); }

    /// Of one of the solved tracks. It falls by 20 dB a second.
    double peakDbfs(std::size_t track) const noexcept { return track < peaksDbfs_.size() ? peaksDbfs_[track] : -120.0; }

private:
    std::shared_ptr<const SolvedMix> solvedFor(Version which) const noexcept;
    double matchDb(const SolvedMix& heard) const;
    Voicing voicingFor(const Session& session) const;
    void readMeters(double elapsedSeconds);
    void process(const AudioBlock& inputs, std::span<float* const> outputs) noexcept override;

    const MixPreview& preview_;
    DeviceOpener opener_;
    Loop loop_;
    double seconds_ = 0.0;
    std::vector<Track> playedTracks_;
    std::vector<double> peaksDbfs_;
    std::unique_ptr<PlaybackMeters> meters_;
    std::unique_ptr<Player> player_;
    std::atomic<bool> called_ = false;
    Time lastFollowed_{}, lastCalled_{};
    std::unique_ptr<AudioDevice> device_; // Last, so that it stops before the rest is destroyed.
};

} // namespace poise
