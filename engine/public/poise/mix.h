#pragma once

#include <cstddef>
#include <filesystem>
#include <functional>
#include <map>
#include <optional>
#include <string>
#include <vector>

#pragma GCC visibility push(default)

/// Poise's mixer of files. Link `Poise::engine`. Bad input throws a `std::runtime_error` whose message is fit to show.
/// Any thread may call these, and several at once. A mix holds all of its files open, so raise the process's limit on
/// those for songs of many hundred tracks.
namespace poise {

/// The options of `poise mix`. What is left empty keeps its default, or a session's value.
struct MixSettings { // NOLINT(clang-analyzer-optin.performance.Padding): the order of the fields is promised.
    std::string model{};
    std::string mixTemplate{};
    std::optional<double> loudnessLufs{};
    bool autoPan = false;
    std::map<std::string, std::string> roles{}; ///< By track.
    std::map<std::string, double> targetsLu{};  ///< By track.

    /// Further outputs: those of --stems, --save, --report and --export.
    std::filesystem::path stemsFolder{}, sessionToSave{}, report{};
    std::vector<std::filesystem::path> exports{};

    std::size_t threads = 0; ///< Zero means one for each core.

    /// Told how far a stage has come, from 0 to 1, on one thread at a time. If it throws, nothing is written.
    std::function<void(std::string_view stage, double fraction)> onProgress{};

    bool force = false; ///< As --force: an output may replace a recording or an edited project, but never an input.

    std::optional<double> amount{}; ///< From 0 to 1.
    bool autoAmount = false;        ///< As --amount auto.

    /// As --nudge, --fader, --pan and --mute. Each is by a track, role, group or pattern, as `targetsLu` may be too.
    std::map<std::string, double> nudgesDb{}, fadersDb{}, pans{};
    std::vector<std::string> muted{};
    bool keepMaster = false;
    std::filesystem::path groupStemsFolder{};

    /// As --finish, or if it is false as --no-finish. The next three turn on one step each.
    std::optional<bool> finish{};
    bool align = false, highPass = false, limit = false;
    std::vector<std::string> inverted{};      ///< As --invert.
    std::map<std::string, double> delaysMs{}; ///< As --delay.

    std::string mode{}; ///< "static", "ride" or "speech".
    std::optional<double> duckDb{};
    bool mono = false;
    std::string title{}, artist{};
};

struct MixedTrack {
    std::string name, role;
    double gainDb = 0.0;
    double pan = 0.0;                           ///< From -1 (left) to 1 (right).
    std::optional<double> targetLu, achievedLu; ///< Empty for a silent track. A return has no target.
    std::vector<std::string> follows{};         ///< For an effect return, the tracks whose gain it takes.
    bool inverted = false;
    double delayMs = 0.0;
    std::optional<double> highPassHz{};
};

struct MixSummary {
    std::vector<MixedTrack> tracks;
    double masterGainDb = 0.0;
    std::optional<double> integratedLufs, truePeakDbtp; ///< Empty for a silent mix.
    std::vector<std::string> warnings;
    double limiterDb = 0.0;  ///< The most that the limiter took.
    std::string shortfall{}; ///< If the mix is quieter than was asked, why that is.
};

/// Mixes folders, ZIP files and audio files, or one session, to a .wav, .flac, .mp3 or .opus file.
MixSummary mixSong(const std::vector<std::filesystem::path>& inputs, const std::filesystem::path& output,
                   const MixSettings& settings = {});

/// Writes the tracks of a short, badly levelled song into a folder.
void writeDemoSong(const std::filesystem::path& folder);

} // namespace poise

#pragma GCC visibility pop
