#pragma once

#include "app/plugin/insert.h"

namespace poise {

/// Whose order the plug-in's channels are counted in. A project keeps the one that it was made with, as its names,
/// levels and automation go by those numbers.
enum class ChannelNumbering { host, juce };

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
