#pragma once

#include "engine/io/text/csv_file.h"
#include "models/dsp/decibels.h"

#include <fmt/compile.h>

/// The rows of a table of fader moves. It has the time, a column for each track, and one for the master.
namespace poise {

template <class Named>
std::string movesHeading(const Named& tracks) {
    std::string row = "time_s";
    for (const auto& track : tracks) row += ',' + csvText(track.name);
    return row + ",master_db";
}

/// `gainDbIn` gives the gain in each column: those of the tracks, and then that of the master.
template <class GainIn>
std::string movesRow(double seconds, std::size_t columns, GainIn gainDbIn) {
    fmt::memory_buffer row;
    fmt::format_to(fmt::appender(row), FMT_COMPILE("{:.2f}"), seconds);
    for (std::size_t column = 0; column < columns; ++column)
        fmt::format_to(fmt::appender(row), FMT_COMPILE(",{}"), roundToFaderStep(gainDbIn(column)));
    return fmt::to_string(row);
}

} // namespace poise
