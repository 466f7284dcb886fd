#pragma once

#include "engine/offline/masking.h"
#include "engine/session/session.h"
#include "engine/support/progress.h"

namespace poise {

/// How loud a track or a group is against the whole mix, in LU (Ward 2017, equation 5.16). Empty if it is silent, or
/// the model cannot hear it.
struct Standing {
    std::optional<double> byModelLu;
    std::optional<double> byBs1770Lu;
};

/// The balance of a mix as it is.
struct Description {
    std::vector<Standing> tracks;
    std::vector<std::pair<Group, Standing>> groups;
    std::optional<double> mixLoudness; ///< In the model's unit.

    /// How much quieter each track is among the others than by itself. Empty if it cannot be heard even by itself.
    std::vector<std::optional<double>> maskedLu;
    Masking masking;
};

/// Hears the tracks at the session's gains and pans, with no master. Groups and the mix are measured on their real
/// sums.
Description describe(const Session& session, Workers& workers, const ProgressListener& listener,
                     std::vector<std::string>& warnings);

/// The text of a template that gives another song this balance.
std::string templateOf(const Session& session, const Description& description, const std::string& name);

} // namespace poise
