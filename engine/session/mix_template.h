#pragma once

#include "engine/roles/roles.h"
#include "engine/support/limits.h"

#include <filesystem>
#include <map>
#include <vector>

namespace poise {

class Field;
struct ModelInfo;

/// No target, in a template or on a track, is further than this from zero.
inline constexpr double mostTargetLu = 60.0;
inline constexpr Limits targetLimitsLu{-mostTargetLu, mostTargetLu};

/// Where a target of 0 LU lies before the master. It is fixed, so that no track's level moves another's gain.
inline constexpr double zeroLuInLufs = -23.0;

/// How far a model may take a gain from what BS.1770 would give. For equal sones a 50 Hz tone needs about 25 dB.
inline constexpr double widestLeewayDb = 36.0;

/// A value that a template may set differently for songs that have no lead vocal.
struct BySinger {
    double withSinger = 0.0;
    double withoutSinger = 0.0;
};

/// The balance that a mix aims for. docs/templates.md describes the file.
struct MixTemplate {
    /// One or more groups that share a target.
    struct Section {
        std::vector<Group> groups;
        BySinger targetLu;
    };
    struct Range {
        double lowestLu = 0.0, highestLu = 0.0;
    };

    std::string name;
    std::string description;
    std::vector<Section> sections;
    double eachOtherTrackLu = 0.0; ///< For each track of a group that is in no section.
    std::map<const Role*, double> sharesLu;
    BySinger accompanimentLimitLu{mostTargetLu, mostTargetLu};
    std::optional<Range> singerInMix;
    std::optional<double> backingTrackLu; ///< Without it, a backing track is one of the group `other`.
    bool adjustsBySound = false;          ///< Targets move with low end and length of notes.

    /// What to add to targets, which are for BS.1770, under another model: by the model's name, then by role.
    std::map<std::string, std::map<const Role*, double>, std::less<>> modelOffsetsLu;
    std::optional<double> modelLeewayLu;

    /// That of the role, or else of its group, or else zero.
    double offsetLu(const ModelInfo& model, const Role& role) const;

    /// The cutoffs that it gives in place of the usual ones. Zero stands for no filter.
    std::map<const Role*, double> highPassesHz;

    /// That of the role, or else of its group, or else `usualHighPassHz`.
    double highPassHz(const Role& role) const;

    std::string json;           ///< The document that it was read from, for a session to carry.
    std::filesystem::path file; ///< Empty unless it has a file of its own.
};

/// A cutoff under the usual range of the role, from assets/high_pass.json.
double usualHighPassHz(const Role& role);

/// A cutoff as a template or a session gives it: zero, or within `Processing::highPassLimitsHz`.
double readHighPassHz(const Field& field);

std::vector<std::string> builtInTemplateNames();

/// The file of a built-in template, comments and all. Throws a `UsageError` if there is none of that name.
std::string_view builtInTemplateText(std::string_view name);

/// A built-in template, or else a file.
MixTemplate loadTemplate(const std::string& nameOrFile);

MixTemplate readTemplate(const Field& document);

} // namespace poise
