#pragma once

#include "models/audio_block.h"
#include "models/channel_layout.h"

#include <memory>
#include <span>
#include <string_view>
#include <vector>

namespace poise {

/// What a model needs to know before it hears anything.
struct ModelSetup {
    int sampleRateHz = 48000;
    std::vector<ChannelLayout> tracks;
    /// The level of a full-scale sine at the listener. Models that are linear in gain ignore it.
    double fullScaleSineDbSpl = 100.0;
};

/// A track's loudness now, as a magnitude that is zero for silence: sones, or for a model in decibels the power
/// whose 10 log10 is the level.
struct Loudness {
    double shortTerm = 0.0; ///< Follows notes and syllables.
    double longTerm = 0.0;  ///< Follows phrases.
};

/// Told of each frame that a model completes, on the thread that calls `process`.
class FrameObserver {
public:
    virtual void onFrame() = 0;

protected:
    ~FrameObserver() = default;
};

/// Turns multitrack audio into each track's loudness, frame by frame, for files and for the audio thread alike.
///
/// A model has two halves. The first reduces audio to *features*: powers, which a gain merely scales. The second
/// turns the features of all tracks into loudness, and holds whatever is nonlinear or lets one track mask another.
/// `process` runs both. `replay` runs the second alone, so that a solver can try gains without the audio.
///
/// Only `prepare` allocates. Nothing else locks or throws, provided that the observer does not.
class LoudnessModel {
public:
    virtual ~LoudnessModel() = default;

    virtual void prepare(const ModelSetup& setup) = 0;

    /// Forgets all that it has heard.
    virtual void reset() noexcept = 0;

    /// Takes the channels of all tracks, in order. Results do not depend on how audio is cut into blocks.
    /// `observer` may be null.
    virtual void process(const AudioBlock& block, FrameObserver* observer) = 0;

    /// Advances one frame, as if each track had produced `features[track]` and were scaled by `powerGains[track]`.
    virtual void replay(std::span<const float* const> features, std::span<const float> powerGains) noexcept = 0;

    virtual double frameRateHz() const noexcept = 0;

    /// Of the latest frame. Their number is fixed by `prepare`.
    virtual std::span<const float> features(std::size_t track) const noexcept = 0;

    /// As of the latest frame.
    virtual Loudness loudness(std::size_t track) const noexcept = 0;
};

enum class LoudnessUnit { decibel, sone };

constexpr std::string_view unitName(LoudnessUnit unit) noexcept {
    return unit == LoudnessUnit::sone ? "sone" : "dB";
}

/// A model's entry in the registry.
struct ModelInfo {
    std::string_view name;
    std::string_view summary;
    std::string_view source;
    LoudnessUnit unit = LoudnessUnit::decibel;
    bool linearInGain = true;      ///< A gain of 1 dB changes its reading by 1 dB.
    bool hearsOtherTracks = false; ///< If not, tracks may be divided among several instances.
    std::unique_ptr<LoudnessModel> (*create)() = nullptr;
};

} // namespace poise
