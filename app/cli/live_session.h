#pragma once

#include "app/cli/commands.h"
#include "engine/session/mix_mode.h"

#include <functional>

/// From the options of `poise live` to a session whose tracks all have inputs.
namespace poise::cli {

/// Given the inputs in use, it returns a name for each, which may be empty.
using NameSource = std::function<std::vector<std::string>(const Sockets&)>;

/// `deskNames` is called once, if it is not empty. It names the channels that the options and the session do not.
Session openLiveSession(const LiveFlags& options, const NameSource& deskNames, Warnings& warnings);

/// The last step of that, for a session whose tracks have their names and inputs already.
void applyLiveFlags(const LiveFlags& options, RolesAndTemplate rolesAndTemplate, Session& session, Warnings& warnings);

} // namespace poise::cli
