#pragma once

#include <poise/audio.h>

#include <map>

#pragma GCC visibility push(default)

/// Poise's mixer of whole songs. Link `Poise::engine`. A mix holds all of its files open, so raise the process's limit
/// on those for songs of many hundred tracks.
namespace poise {

/// One use of --target, --nudge, --fader, --pan, --delay, --weight, --max-boost or --max-cut.
struct TrackSetting {
    enum class Kind { targetLu, nudgeDb, faderDb, pan, delayMs, weightDb, mostBoostDb, mostCutDb };

    Kind kind;
    std::string who; ///< Whatever the flag takes: a track, a role, a group or a pattern.
    double value;
};

/// As --preset, --range, --speed, --ceiling, --look-ahead, --soloist and --chair.
struct RidingSettings {
    std::string preset{};
    std::optional<double> rangeDb{}, speedDbPerSecond{}, ceilingDbfs{};
    bool lookAhead = false;
    std::vector<std::string> soloists{};
    std::string chair{};
};

/// As --multichannel, --parts and --timestamps.
struct OpeningSettings {
    std::string multichannel{}, parts{};
    bool timestamps = false;
};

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

    OnProgress onProgress{}; ///< If it throws before the outputs are complete, nothing is written.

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

    /// They follow the maps above. A later one overrides an earlier, as flags do, whereas a map sorts its keys.
    std::vector<TrackSetting> trackSettings{};
    ListeningSettings listening{};
    RidingSettings riding{};
    OpeningSettings opening{};
    bool centrePan = false; ///< As --pan centre, which undoes a session's pans.
    std::vector<std::string> unmuted{};
    std::string focus{};
    std::vector<std::string> delimited{};
    std::filesystem::path delimiterWeights{}, moves{};
    std::string bits{}; ///< "16", "24" or "float".
    bool rebalance = false;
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
    std::vector<std::string> unheard{}; ///< What its DAW does that Poise cannot hear. If any, its result is uncertain.
};

struct MixSummary {
    std::vector<MixedTrack> tracks;
    double masterGainDb = 0.0;
    std::optional<double> integratedLufs, truePeakDbtp; ///< Empty for a silent mix.
    std::vector<std::string> warnings;
    double limiterDb = 0.0;  ///< The most that the limiter took.
    std::string shortfall{}; ///< If the mix is quieter than was asked, why that is.
    std::string json{};
};

/// Mixes folders, ZIP files and audio files, or one session or DAW's project, to a .wav, .flac, .mp3 or .opus file.
MixSummary mixSong(const std::vector<std::filesystem::path>& inputs, const std::filesystem::path& output,
                   const MixSettings& settings = {});

struct MixedAudio {
    MixSummary summary;
    InterleavedAudio audio;

    /// Renders the sum of some of the summary's tracks, by their places in it, as they are in the mix. It reads the
    /// inputs again, so audio in memory must still be there. It throws a `BadInput` if an input has changed.
    std::function<InterleavedAudio(const std::vector<std::size_t>& tracks, const OnProgress& onProgress)> renderStem;
};

/// The same as `mixSong`, but the inputs may be in memory, and the mix is returned as floats. It is also written to
/// `output`, unless that is empty. A session can be saved only if every input is on disk.
MixedAudio mixAudio(const std::vector<PathOrAudio>& inputs, const MixSettings& settings = {},
                    const std::filesystem::path& output = {});

/// The options of `poise balance`.
struct BalanceSettings {
    std::string model{};
    ListeningSettings listening{};
    OpeningSettings opening{};
    std::map<std::string, std::string> roles{}; ///< By track.
    std::filesystem::path templateToSave{};
    bool force = false;

    std::size_t threads = 0; ///< Zero means one for each core.
    OnProgress onProgress{};
};

struct BalancedTrack {
    std::string name, role;
    std::optional<double> relativeLu;   ///< Against the whole mix. Empty if it is silent or muted.
    std::optional<double> maskedLu;     ///< How much quieter it is among the others than by itself.
    std::vector<std::string> unheard{}; ///< As in a `MixedTrack`.
};

struct BalanceSummary {
    std::vector<BalancedTrack> tracks;
    std::vector<std::string> warnings;
    std::string json;
};

/// Describes the balance and the masking of a mix, from its stems as they are.
BalanceSummary describeBalance(const std::vector<PathOrAudio>& inputs, const BalanceSettings& settings = {});

struct NamedRole {
    std::string role, group;
    bool leftOut = false; ///< A mix leaves such a track out, as it does a click.
};

/// What each name says its track is, as `poise roles` reads it. The names are taken as those of one song.
std::vector<NamedRole> readRoles(const std::vector<std::string>& names);

/// Writes the tracks of a short, badly levelled song into a folder.
void writeDemoSong(const std::filesystem::path& folder);

} // namespace poise

#pragma GCC visibility pop
