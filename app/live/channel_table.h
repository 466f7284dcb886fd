#pragma once

#include "app/control/parameter_table.h"
#include "engine/live/show.h"

namespace poise::cli {

/// Gives the place of a track's fader on a desk. It is empty if there is no desk.
using DeskFaderDb = std::function<double(const Track&)>;

/// A peak meter, from -60 to 0 dBFS.
std::string meterText(double peakDbfs);

/// A number of decibels, always of one width, so that the columns stand still.
std::string steadyText(std::optional<double> db);

/// The name of a channel or a mix, printable, and cut if it is long.
std::string nameText(const std::string& name);

/// A heading, and a line for each channel. It leaves out the columns that matter least until it fits the width.
std::vector<std::string> channelLines(const Show& show, const ParameterTable& parameters, std::size_t selected,
                                      const DeskFaderDb& deskFaderDb, std::size_t width);

} // namespace poise::cli
