#pragma once

#include "app/cli/commands.h"

#include <span>

/// The flags of `poise live` that shape its session or start a sound check. Those for the device, the ports and the
/// files are not among them.
namespace poise::cli {

/// One for each value, such as "--target Vox=2".
std::vector<std::string> showFlagsOf(LiveFlags options);

/// The options, less those that have been applied already.
LiveFlags withoutShowFlags(LiveFlags options, std::span<const std::string> applied);

} // namespace poise::cli
