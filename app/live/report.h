#pragma once

#include "app/cli/commands.h"
#include "app/device/rig.h"
#include "app/live/channel_table.h"

namespace poise::cli {

void printDevices(std::span<const DeviceInfo> devices, Output output);

/// How a show stood when it ended.
void printShow(Show& show, const RigStatus& status, const DeskFaderDb& deskFaderDb,
               std::span<const std::string> warnings, Output output);

} // namespace poise::cli
