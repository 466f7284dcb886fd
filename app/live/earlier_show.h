#pragma once

#include "app/cli/commands.h"
#include "app/control/recovery_file.h"
#include "engine/live/show.h"

/// What a start of `poise live` takes from a show that did not end. docs/unattended.md states the rules.
namespace poise::cli {

struct EarlierShow {
    bool wasInterrupted = false; ///< It left a recovery file, whether or not that can be used.

    // With neither of these, the show starts from its command alone.
    std::optional<Session> session{};
    std::optional<ShowProgress> progress{};

    std::optional<bool> recordsTake{};
    ShowOrigin origin{}; ///< Of the show that now starts.
};

/// That of --save, or else the one that is opened. Empty if there is neither.
std::filesystem::path sessionFileOf(const LiveFlags& options);

/// For a show that starts from its command alone. It throws a `ProtectedFile` if --save names another session that has
/// other scenes or, for an unattended show, a sound check that this lacks. Last week's command would otherwise wipe
/// them.
void requireNoShowToBeLost(const Session& session, const LiveFlags& options, bool isUnattended);

/// It warns if there is a recovery file that it does not resume. Flags that the earlier command lacked are applied.
EarlierShow findEarlierShow(const LiveFlags& options, const Notify& warn);

} // namespace poise::cli
