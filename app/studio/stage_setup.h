#pragma once

#include "app/remote/desk_link.h"

/// The changes to a show's session that need a new show. They throw a `UsageError` for what cannot be done.
namespace poise {

/// Gives it these inputs, such as "1-8,11". A channel keeps all that it has as long as it keeps its first input.
void repatch(Session& session, const std::string& inputs);

/// It also gives the channel the role that the name tells.
void renameChannel(Session& session, std::size_t track, const std::string& name);

/// Channels that nobody has named take their names from the desk.
void nameFromDesk(Session& session, const DeskLink& desk);

} // namespace poise
