#pragma once

#include "app/control/parameter_table.h"
#include "engine/live/show.h"

namespace poise {

/// Every setting and reading of a show, which must outlive them.
ParameterTable parametersOf(Show& show);

/// Such as "/poise/ch/3/fader". A channel's number in the show is not that of its input, which the address has.
std::string channelAddress(const Show& show, std::size_t channel, std::string_view name);

/// Such as "/poise/group/drums/mute".
std::string groupAddress(Group group, std::string_view name);

} // namespace poise
