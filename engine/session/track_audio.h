#pragma once

#include "engine/io/file_part.h"
#include "engine/support/gain_curve.h"
#include "engine/support/limits.h"
#include "models/channel_layout.h"

#include <filesystem>
#include <optional>

/// What decides the samples that reach a track's fader. These are copied and compared whole, so a new field reaches
/// every cache and every excerpt by itself.
namespace poise {

/// The fades, automation and pans that a DAW gives a clip or a track. An empty one changes nothing.
struct Envelope {
    static constexpr double mostGain = 1e6;

    GainCurve gain{};
    std::optional<StereoGains> pan{}; ///< It makes the sound stereo. Mono feeds both of its inputs.

    bool operator==(const Envelope&) const = default;
};

/// How a DAW plays a clip's file. An empty one plays all of it, as it is.
struct ClipEdit {
    double offsetSeconds = 0.0;      ///< Into the file.
    std::optional<double> seconds{}; ///< In the song.
    double speed = 1.0;              ///< It changes the pitch too, as on a tape.
    Envelope envelope{};             ///< Its times count from the start of the clip.

    bool operator==(const ClipEdit&) const = default;
};

/// A clip is recorded audio with a place in the song.
struct Clip {
    static constexpr double latestStartSeconds = 24 * 3600.0;

    std::vector<std::filesystem::path> files{}; ///< One, or the left and right of a split pair.
    FilePart part{};                            ///< Of its file. A pair's channels are its two files.
    double startSeconds = 0.0;
    std::optional<Speaker> speaker{}; ///< For a mono clip that is one channel of a surround track.
    ClipEdit edit{};

    bool operator==(const Clip&) const = default;
};

/// Where a track's audio comes from. Its clips are added together, and it is silent between them.
struct TrackSource {
    std::vector<Clip> clips{}; ///< A track on a stage has none.
    Envelope envelope{};       ///< For the sum of the clips. Its times are those of the song.

    static TrackSource ofFile(std::filesystem::path file, FilePart part = {});

    /// Those of all clips, each once.
    std::vector<std::filesystem::path> files() const;

    /// The file by which messages name the track. There must be a clip.
    const std::filesystem::path& firstFile() const { return clips.at(0).files.at(0); }

    /// That of its earliest clip.
    double startSeconds() const noexcept;

    /// Whether a DAW's edits or envelopes make it differ from its files.
    bool isEdited() const;

    /// One side of a stereo track, counted from 1, as a mono one. It must have no envelope with a pan.
    TrackSource side(std::size_t number) const;

    bool operator==(const TrackSource&) const = default;
};

/// A track's polarity and its shift in time, against how it was recorded.
struct Alignment {
    static constexpr Limits delayLimitsMs{-1000.0, 1000.0};

    bool inverted = false;
    double delayMs = 0.0; ///< Below zero, the track is moved earlier.

    bool operator==(const Alignment&) const = default;
};

/// What is done to a track's audio before it is analysed or mixed, in this order.
struct Processing {
    static constexpr Limits highPassLimitsHz{10.0, 1000.0};

    /// The weights by which it is de-limited, if it is. An empty path stands for Poise's own.
    std::optional<std::filesystem::path> delimiter{};
    bool foldsToMono = false; ///< It has two channels or more, and the mix is mono.
    Alignment alignment{};
    double highPassHz = 0.0; ///< Zero for no filter.

    bool operator==(const Processing&) const = default;
};

} // namespace poise
