#pragma once

#include "engine/analysis/activity.h"
#include "engine/balance/masking.h"
#include "engine/io/job_context.h"
#include "engine/session/session.h"

namespace poise {

/// How loud a track or a group is against the whole mix, in LU (Ward 2017, equation 5.16). Empty if it is silent or
/// muted, or the model cannot hear it.
struct Standing {
    std::optional<double> byModelLu;
    std::optional<double> byBs1770Lu;
};

struct MaskingStudy {
    /// How much quieter each track is among the others than by itself. Empty if it cannot be heard even by itself.
    std::vector<std::optional<double>> maskedLu;
    Masking masking;

    /// At most two, and none for a track that is hardly masked.
    std::vector<Masker> worstMaskersOf(std::size_t track) const;
};

/// The song must have its spectra.
MaskingStudy studyMasking(const ModelChoice& model, const SongFeatures& song, std::span<const Activity> activity,
                          const MixerState& mixer, JobContext& job);

/// The balance of a mix as it is.
struct Description {
    std::vector<Standing> tracks;
    std::vector<std::pair<Group, Standing>> groups;
    std::optional<double> mixLoudness; ///< In the model's unit.
    MaskingStudy study;

    /// For each group that lies outside the range of human mixes, how far above it is, or below if negative.
    std::map<Group, double> outsideUsualRangeLu;
};

/// Hears the tracks at the session's gains, pans and mutes, with no master. Groups and the mix are measured on their
/// real sums. A newly imported track that is the sum of others is left out of the session.
Description describe(Session& session, JobContext& job);

/// The text of a template that gives another song this balance. Throws an `InputError` if fewer than two tracks sound.
std::string templateOf(const Session& session, const Description& description, const std::string& name);

} // namespace poise
