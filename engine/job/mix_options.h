#pragma once

#include "engine/import/import.h"
#include "engine/job/model_options.h"
#include "engine/session/mix_mode.h"
#include "engine/session/panning.h"

namespace poise {

/// The mix options are all that a front end can ask of a session. What is left empty stays as it is.
struct MixOptions {
    // These are for opening files.
    std::optional<Multichannel> multichannel{};
    std::optional<Parts> parts{};
    bool placesByTimeStamps = false;

    ModelOptions model{};
    ByTrack<std::string> roles{};
    std::optional<MixTemplate> mixTemplate{};
    ByTrack<double> targetsLu{};            ///< For whatever `selectTracks` takes. A group gets one target as a whole.
    Panning panning = Panning::asInSession; ///< It takes effect later, when it is known which tracks are stereo.
    ByTrack<double> pans{};                 ///< They take effect after `panning`.

    // These are for faders that move.
    std::optional<MixMode> mode{};
    std::optional<Preset> preset{}; ///< With no mode, it makes a static session ride.
    std::optional<double> rangeDb{}, speedDbPerSecond{}, ceilingDbfs{};
    bool lookAhead = false;
    bool ceilingIsInDbtp = false; ///< Only a limiter that looks ahead can hold that.
    ByTrack<double> weightsDb{};
    ByTrack<double> mostBoostsDb{}, mostCutsDb{}; ///< For whatever `selectTracks` takes, as are the soloists.
    std::vector<std::string> soloists{};
    std::string chair{};

    /// For a stage: whether the gains stand in place of the template's targets. `targetsLu` overrides it.
    std::optional<bool> holdsMix{};
    bool onStage = false; ///< There, the talkers beside a band share gain as those of a panel do.
    std::string scene{};  ///< For a stage. It is recalled once the roles are set, so the other options override it.

    // These are for a mix of files.
    std::optional<double> amount{}, loudnessLufs{};
    std::optional<PcmFormat> samples{};
    std::string focus{};
    std::vector<std::string> delimited{};
    std::filesystem::path delimiterWeights{}; ///< Empty for Poise's own.
    bool rebalance = false;
    bool autoAmount = false; ///< An `amount` ends it.
    bool keepsMaster = false;

    // These are for finishing a mix of files.
    std::optional<bool> finish{}; ///< It turns all steps on or off, and then the next three turn theirs on.
    bool align = false, highPass = false, limit = false;
    std::optional<double> duckDb{};
    bool mono = false;
    OutputTags tags{};

    // These are for whatever `selectTracks` takes.
    ByTrack<double> fadersDb{};                  ///< They are locked there.
    std::vector<std::string> muted{}, unmuted{}; ///< The second overrides the first.
    std::vector<std::string> inverted{};
    ByTrack<double> delaysMs{};
    ByTrack<double> nudgesDb{}; ///< They add up. They take effect later, when it is known which tracks are returns.
};

/// Throws a `UsageError` for options that make no sense, alone, together or for this session. The tracks keep their
/// order unless a role is set. Returns warnings of names that could have meant other tracks.
Warnings applyMixOptions(const MixOptions& options, RolesAndTemplate rolesAndTemplate, Session& session);

/// `import`, with what the options ask of the opening of files.
ImportOptions importOptionsOf(const MixOptions& options, ImportOptions import);

/// `openSong`, and then `applyMixOptions`. A saved session keeps its roles and template when its mode changes.
Session openWithOptions(std::span<const std::filesystem::path> inputs, const MixOptions& options, JobContext& job,
                        ImportOptions import = {});

} // namespace poise
