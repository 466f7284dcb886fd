#pragma once

#include "models/audio_block.h"
#include "models/channel_layout.h"
#include "models/dsp/filter_design.h"
#include "models/energy/gating.h"
#include "models/steady_sound.h"

#include <array>
#include <memory>
#include <span>
#include <string_view>
#include <vector>

namespace poise {

/// How sound reaches the eardrum.
enum class SoundField {
    free,      ///< From straight ahead, with no reflections.
    diffuse,   ///< From all around.
    headphone, ///< Beyerdynamic DT990.
    none,      ///< The signal is what is at the eardrum.
};

enum class Quality {
    fast,
    reference, ///< The configuration that published figures come from.
};

/// How the audio is heard. Each model takes what it needs.
struct Listening {
    static constexpr double lowestDbSpl = 0.0, highestDbSpl = 140.0;

    double fullScaleSineDbSpl = 94.0; ///< At each ear. The default plays a mix of -16 LUFS at about 78 dB SPL.
    SoundField field = SoundField::free;
    Quality quality = Quality::fast;
    std::vector<FilterStage> filter{}; ///< The user's own weighting, for the model that takes one.

    bool operator==(const Listening&) const = default;
};

/// How far a model need go with each frame.
enum class Detail { features, loudness };

/// What a model needs to know before it hears anything.
struct ModelSetup {
    static constexpr int lowestRateHz = 1'000, highestRateHz = 768'000;

    int sampleRateHz = 48000;
    std::vector<ChannelLayout> tracks;
    Listening listening{};
    Detail detail = Detail::loudness;
    /// For a quicker, rougher reading: an auditory model makes, and replays, only every so many of its frames.
    std::size_t frameStep = 1;
};

/// A track's loudness now, as a magnitude that is zero for silence: sones, or for a model in decibels the power
/// whose 10 log10 is the level.
struct Loudness {
    double instantaneous = 0.0;
    double shortTerm = 0.0; ///< Follows notes and syllables.
    double longTerm = 0.0;  ///< Follows phrases.
};

/// Frame n tells of the moment `firstSeconds + n / rateHz`, and is complete `latencySamples` after that.
struct FrameTiming {
    double rateHz = 0.0;
    double firstSeconds = 0.0;
    std::size_t latencySamples = 0;
};

/// Stored features of one track, and how it is to sound in a stereo mix.
struct Replayed {
    const float* features = nullptr;   ///< Frame after frame.
    std::array<float, 2> powerGains{}; ///< Left and right. A mono track feeds both.
};

/// What one ear makes of a track, with a value for each of the model's `patternCams`.
struct Pattern {
    std::span<const float> excitation;       ///< As a power.
    std::span<const float> specificLoudness; ///< In sones per Cam, or for Zwicker's kind of model, per Bark.
};

/// An observer that is told of each frame that a model completes, on the thread that feeds the model.
class FrameObserver {
public:
    virtual void onFrame() = 0;

protected:
    ~FrameObserver() = default;
};

/// The interface of a loudness model, which turns multitrack audio into each track's loudness, frame by frame, for
/// files and for the audio thread alike.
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

    /// As `process`, from stored features of mono and stereo tracks.
    virtual void replay(std::span<const Replayed> tracks, std::size_t frames, FrameObserver* observer) = 0;

    virtual FrameTiming timing() const noexcept = 0;

    /// Of the latest frame of `process`. Their number is fixed by `prepare`.
    virtual std::span<const float> features(std::size_t track) const noexcept = 0;

    /// As of the latest frame.
    virtual Loudness loudness(std::size_t track) const noexcept = 0;

    /// The places along the cochlea that patterns tell of. Empty for a model that has none.
    virtual std::span<const double> patternCams() const noexcept { return {}; }

    /// Of the latest frame, for the left ear (0) or the right (1).
    virtual Pattern pattern(std::size_t /*track*/, std::size_t /*ear*/) const noexcept { return {}; }
};

enum class LoudnessUnit { decibel, sone };

constexpr std::string_view unitName(LoudnessUnit unit) noexcept {
    return unit == LoudnessUnit::sone ? "sone" : "dB";
}

/// How a whole track's loudness is drawn from its series.
enum class Descriptor {
    gatedMean,       ///< As in BS.1770. Only for the energy models.
    gatedPercentile, ///< Ward 2017, section 7.6.
    peakShortTerm,
    meanLongTerm,
    maxLongTerm, ///< ISO 532-3's.
    // Of a file, these take in all of it. In a mix they take in only where the track plays.
    wholeMean, ///< Leq. Only for the energy models.
    powerMean, ///< LARM's, of short-term amplitude to the power of 1.5.
    percentile50,
    percentile75,
    percentile95, ///< Of short-term loudness. In sones it is N5.
};
inline constexpr std::size_t descriptorCount = 10;

/// Roughly, in CPU time beside that of `ebu`. docs/performance.md has the figures.
enum class Cost { low, medium, high };

/// A model's form for steady sounds.
struct StationaryForm {
    /// The sones of each sound. None of them is empty.
    std::vector<double> (*loudness)(std::span<const SteadySound> sounds, SoundField field) = nullptr;
    double (*phonsOf)(double sones) = nullptr;
    bool hasTwoEars = false; ///< If not, every sound must be diotic.
    std::string_view name{}; ///< For a form that is a standard of its own.

    /// For a form that works on third-octave levels: the centres of the bands that it takes, in Hz.
    std::span<const double> bandsHz{};

    explicit operator bool() const noexcept { return loudness != nullptr; }
};

/// All that tells one energy model from another.
struct EnergyDesign {
    Weighting (*weighting)(const ModelSetup& setup) = nullptr;
    double (*channelWeight)(Speaker) = nullptr; ///< A factor on power.
};

/// A model's entry in the registry.
struct ModelInfo {
    std::string_view name;
    std::string_view summary;
    std::string_view source;
    LoudnessUnit unit = LoudnessUnit::decibel;
    bool linearInGain = true;      ///< A gain of 1 dB changes its reading by 1 dB.
    bool hearsOtherTracks = false; ///< If not, tracks may be divided among several instances.
    Descriptor descriptor = Descriptor::gatedMean;
    std::unique_ptr<LoudnessModel> (*create)() = nullptr;
    Cost cost = Cost::low;
    bool hasPartialForm = false;    ///< It is one of a pair, NAME and NAME-partial, that have the same features.
    bool takesFilter = false;       ///< It needs `Listening::filter`.
    EnergyDesign energy{};          ///< For an energy model.
    std::optional<Gating> gating{}; ///< Empty for that of BS.1770, to the letter.

    /// For a model in sones: the level of the 1 kHz tone that is as loud.
    double (*phonsOf)(double sones) = nullptr;

    StationaryForm stationary{}; ///< For a model in sones.

    /// For a model whose standard defines it: the loudness of a steady recording, from the mean of a track's features.
    double (*steadyLoudness)(std::span<const double> meanFeatures, const Listening& listening) = nullptr;

    /// What anyone who picks it should be told, as the rest of a sentence that starts with its name. Mostly empty.
    std::string_view caveat{};

    /// Whether its loudness is a mean of weighted power, so that BS.1770's blocks and gates apply.
    bool isEnergy() const noexcept { return energy.weighting != nullptr; }
};

} // namespace poise
