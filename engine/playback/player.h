#pragma once

#include "engine/live/audio_ring.h"
#include "engine/live/exchange.h"
#include "engine/playback/track_stream.h"
#include "engine/support/gain_curve.h"
#include "models/dsp/smoothing.h"

namespace poise {

/// How every track is to sound.
struct Voicing {
    struct Voice {
        std::array<float, 2> gains{}; ///< To the left and right.
        double restGain = 1.0;        ///< Where automation leaves those as they are.
    };
    std::vector<Voice> voices;
    std::shared_ptr<const Automation> automation{}; ///< Null for none.
    std::size_t tappedTrack = 0;
    double restMasterGain = 1.0; ///< Where the master's automation leaves the mix as it is.
};

/// A player that plays a song's files through faders that may move at any time. One thread controls it, and the audio
/// thread calls `process`.
class Player {
public:
    /// The caches must outlive it.
    Player(std::vector<Track> tracks, const SongFeatures& song, int sampleRateHz, Caches& caches);

    void setVoicing(const Voicing& voicing) { voicing_.send(voicing); }

    /// It stops by itself at the end of the song, and is then at the start.
    void setPlaying(bool playing) noexcept { playing_ = playing; }
    bool playing() const noexcept { return playing_; }

    /// In seconds. There is no loop if its ends are equal.
    void seek(double seconds, double loopStart, double loopEnd);
    double seconds() const noexcept { return static_cast<double>(frame_) / sampleRateHz_; }

    /// A track's highest sample in the mix since this was last called.
    float takePeak(std::size_t track) noexcept { return strips_[track].peak.exchange(0.0F); }

    /// What has been played: the left and right of the mix, and then of the tapped track.
    AudioRing& tap() noexcept { return tap_; }

    std::string takeFailure() { return stream_.takeFailure(); }

    /// Audio thread. Fills a left and a right, and never passes full scale.
    void process(std::span<float* const> outputs, std::size_t frames) noexcept;

private:
    static constexpr std::size_t stepFrames = 128;

    struct Strip {
        std::size_t firstLine = 0, lastLine = 0;
        std::array<float, 2> gains{}; ///< On their way to the voice's.
        std::array<Ramp, 2> ramps{};
        std::atomic<float> peak = 0.0F;
    };

    void followMaster(const Voicing& voicing, std::size_t firstFrame, std::size_t frames) noexcept;
    void mixStep(const TrackStream::Chunk& chunk, std::size_t frames, bool audible) noexcept;

    int sampleRateHz_;
    Exchange<Voicing> voicing_;
    std::vector<Strip> strips_;
    AudioBuffer step_{4, stepFrames};
    AudioRing tap_;
    std::atomic<bool> playing_ = false;
    std::atomic<std::size_t> frame_ = 0;
    bool sounding_ = false;
    std::size_t seeks_ = 0, inChunk_ = 0;
    TrackStream stream_;
};

} // namespace poise
