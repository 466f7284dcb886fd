#pragma once

#include "engine/io/text/csv_table.h"
#include "engine/listening/answers/sources.h"

namespace poise::listening {

/// The listener of each row of a webMUSHRA file that has no column for them. `subjects` has, for each row, its trial
/// and what was judged in it.
///
/// Each row holds the listener's questionnaire. Those who filled it in alike can be told apart only while each one's
/// rows stand together, as webMUSHRA writes them.
std::vector<std::string> anonymousListeners(const CsvTable& table,
                                            std::span<const std::pair<std::string, std::string>> subjects,
                                            TableReading& reading, Warnings& warnings);

} // namespace poise::listening
