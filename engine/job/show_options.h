#pragma once

#include "engine/job/mix_options.h"

/// The steps from names or a saved session to a session that would do for `Show`, in their order.
namespace poise {

/// Gives the tracks these inputs, such as "1-8,11", in the order of the inputs that they had, or else of their names.
/// With none, they keep their own or get the first.
void patchInputs(Session& session, const std::string& inputs);

/// Those of all tracks, left out or not.
Sockets inputsOf(const Session& session);

/// Makes the names of a new session fit for use, and reads roles from them. A track with no name takes that of its
/// input from `deskNames`, which has one for each of `inputsOf`, or none.
void nameChannels(Session& session, std::span<const std::string> deskNames = {});

/// `applyMixOptions` for a stage, where faders move and the pans are known at once.
Warnings applyShowOptions(MixOptions options, RolesAndTemplate rolesAndTemplate, Session& session);

/// What the engineer is told of the roles and the model before a show starts.
Warnings warningsAboutShow(const Session& session);

} // namespace poise
