#pragma once

#include "app/plugin/channel_order.h"
#include "app/plugin/insert.h"

namespace poise {

/// By channel. A name bears on the targets, so a new one stays out of the session until a role or a template is chosen.
using NewNames = std::map<std::size_t, std::string>;

/// All that a host saves of the plug-in. docs/plugin.md describes the format.
struct InsertState {
    Session session = firstInsertSession();
    NewNames newNames{};
    ChannelNumbering numbering = ChannelNumbering::host;
    std::map<std::string, double> parameters{}; ///< By id, in their own units.
};

std::string textOfState(const InsertState& state);

/// Throws an `InputError` if it is damaged, or from a later release.
InsertState stateInText(const std::string& text);

} // namespace poise
