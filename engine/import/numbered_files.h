#pragma once

#include <filesystem>
#include <span>
#include <vector>

namespace poise {

/// Files of one folder whose names differ only in a number that counts up by one. The first may have no number.
struct NumberedRun {
    std::vector<std::size_t> files; ///< Two or more, by their places in the list that was searched.
    bool isCounted = false;         ///< The number is a recorder's: it has three digits or more, or follows "part".
    bool isNamedByDesk = false;     ///< See `isDeskCount`. Such a run goes on past a missing number.
    bool skipsNumbers = false;
};

/// Whether a name is eight hexadecimal digits, as the recorders in Behringer's and Midas's desks write them.
bool isDeskCount(std::string_view stem);

/// A file with several numbers may be in several runs.
std::vector<NumberedRun> findNumberedRuns(std::span<const std::filesystem::path> files);

} // namespace poise
