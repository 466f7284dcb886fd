#pragma once

#include "engine/io/output_tags.h"
#include "engine/io/pcm.h"
#include "engine/roles/track_names.h"
#include "engine/session/live_settings.h"
#include "engine/session/mix_template.h"
#include "engine/session/model_choice.h"
#include "engine/session/project_link.h"
#include "engine/session/scene.h"
#include "engine/session/track_audio.h"
#include "engine/support/warning.h"

#include <filesystem>

namespace poise {

/// One fader.
struct Track {
    static constexpr double latestStartSeconds = 6 * 3600.0;
    static constexpr double mostGainDb = 400.0;

    std::string name;
    TrackSource source{};
    Processing processing = Processing(); // With braces, GCC 12 takes its path for uninitialised.
    const Role* role = nullptr;
    std::optional<double> targetLu{}; ///< The user's, in place of the template's.
    double gainDb = 0.0;
    double pan = 0.0; ///< From -1 (left) to 1 (right).
    Channel channel{};
    bool roleIsGuess = false; ///< Its name said nothing, so its sound was asked.
    bool locked = false;      ///< Its gain is the user's, and the rest are solved around it.
    bool muted = false;       ///< It is not heard, but keeps its place in the balance, so that no other fader moves.
    double nudgeDb = 0.0;     ///< The part of its gain that the user added after solving: see `nudge`.

    // The user has set these parts of its processing, so finishing the song leaves them as they are.
    bool alignmentIsGiven = false, highPassIsGiven = false;

    /// If it is an effect return, the names of the tracks that feed it. They are found when the gains are solved.
    std::vector<std::string> follows{};

    std::optional<ProjectTrack> inProject{};

    // Sessions do not save these.
    bool mayBeSum = false;            ///< It has just been imported, and nobody has chosen its role.
    bool mayBeMusic = false;          ///< Speech mode has given it a role by its name, which its sound may overrule.
    std::vector<std::string> sumOf{}; ///< If it is left out for being the sum of other tracks, their names.

    /// It is an effect return that takes its gain from its sources, as the user has given it no target or gain.
    bool isFollowing() const noexcept { return !follows.empty() && !targetLu && !locked; }

    double gainBeforeNudgeDb() const noexcept;

    /// The gain with which it came: that of its faders in a DAW's project, or else 0 dB.
    double originalGainDb() const noexcept { return inProject ? inProject->gainDb : 0.0; }

    /// What its DAW does to it that Poise cannot hear. With any such thing, it may not meet its target there.
    std::vector<std::string> unheard() const { return inProject ? inProject->unheard : std::vector<std::string>(); }
    bool isUncertain() const noexcept { return inProject && !inProject->unheard.empty(); }
};

/// The files that a track needs: its audio, or the ZIP file that holds that, and any weights.
std::vector<std::filesystem::path> filesOnDisk(const Track& track);

/// The steps beyond gain and pan that make a mix ready to send. docs/finishing.md describes them.
struct Finishing {
    bool aligns = false, highPasses = false, limits = false;

    static constexpr Finishing all() noexcept { return {true, true, true}; }

    bool operator==(const Finishing&) const = default;
};

/// A mix as a document: all that is needed to make it again.
struct Session {
    static constexpr double lowestLoudnessLufs = -60.0;
    static constexpr std::size_t mostTracks = 2000;
    static constexpr Limits duckLimitsDb{0.0, 60.0};

    std::vector<Track> tracks;
    std::vector<Track> leftOut; ///< Those whose role keeps them out of the mix.
    std::optional<ProjectLink> project;

    ModelChoice model;
    MixTemplate mixTemplate = loadTemplate("band");
    std::map<Group, double> groupTargetsLu; ///< The user's, in place of the template's.
    double amount = 1.0;
    bool autoAmount = false; ///< Only what lies outside the usual range is moved. `amount` is then 1.
    std::string focus;       ///< The track to unmask, or empty.
    double loudnessLufs = -16.0;
    bool keepsMaster = false; ///< The master gain is that of the mix with nothing muted.
    PcmFormat samples = PcmFormat::int24;
    bool mono = false;
    OutputTags tags;

    Finishing finishing;
    double duckDb = 18.0; ///< In speech mode, how far music goes down while somebody talks.

    MixMode mode = MixMode::fixed;
    Riding riding;
    OutputMix mainMix;
    std::vector<OutputMix> monitors;
    StreamMix streamMix;
    std::map<Group, GroupFader> groupFaders; ///< Only a show has them.
    std::vector<Scene> scenes;               ///< Those that the user has stored: see scenes.h.
    std::string scene;                       ///< The last that was stored or recalled, or empty.

    /// The `balanceKey` for which the gains were solved. While it holds they stand, hand edits included.
    std::string solvedFor;

    /// The `processingKey` for which the tracks' alignments and high-pass filters were found. While it holds they
    /// stand.
    std::string processedFor;

    /// Sorts tracks between `tracks` and `leftOut` by role, and each list by name, so that the order in which files
    /// were given changes nothing. Call it after adding tracks or changing roles.
    void arrange();

    /// By any name that `tracksNamed` takes. Throws a `UsageError` that suggests the nearest.
    Track& track(std::string_view name);

    // As the user asks. They throw as `track` does, and for a role that there is not.
    void setRole(std::string_view trackName, const std::string& roleName);
    void setTarget(std::string_view trackName, double lu); ///< It unlocks the fader.

    GroupFader groupFader(Group group) const {
        return groupFaders.contains(group) ? groupFaders.at(group) : GroupFader{};
    }

    /// Those on disk that the tracks need, left out or not.
    std::vector<std::filesystem::path> files() const;

    /// A checksum of every setting that the gains follow from.
    std::string balanceKey() const;

    /// A checksum of every setting that the found alignments and filters follow from. Empty if none is to be found.
    std::string processingKey() const;

    /// The true peak that a mix of files stays under.
    double ceilingDbtp() const noexcept;
};

/// Values for tracks, by the names that the user gave. A later one overrides an earlier.
template <class Value>
using ByTrack = std::vector<std::pair<std::string, Value>>;

/// Throws an `InputError` if every track is left out.
void requireTracks(const Session& session);

/// Names the tracks that are left out, those whose role is a guess, and those of no known role.
Warnings warningsAboutRoles(const Session& session);

/// Whether two lists of tracks play the same audio under the same names.
bool haveSameAudio(std::span<const Track> a, std::span<const Track> b);

std::vector<const Role*> rolesOf(std::span<const Track> tracks);

/// The numbers of the tracks that feed an effect return, and none for any other track. A source whose fader has been
/// pulled right down no longer counts, unless all have been.
std::vector<std::size_t> sourcesOfReturn(std::span<const Track> tracks, std::size_t track);

/// What the names of these tracks say about them.
std::vector<NameReading> readNamesOf(std::span<const Track> tracks);

/// "16", "24" or "float", as flags and sessions spell them.
std::string_view bitsName(PcmFormat samples) noexcept;
std::optional<PcmFormat> findBits(std::string_view name) noexcept;

} // namespace poise
