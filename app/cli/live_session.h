#pragma once

#include "app/cli/commands.h"
#include "engine/session/session.h"

#include <functional>

/// From the options of `poise live` to a session whose tracks all have inputs.
namespace poise::cli {

/// Given the inputs in use, it returns a name for each, which may be empty.
using NameSource = std::function<std::vector<std::string>(const Sockets&)>;

/// `deskNames` is called once, if it is not empty. It names the channels that the options and the session do not.
Session openLiveSession(const LiveFlags& options, const NameSource& deskNames);

} // namespace poise::cli
