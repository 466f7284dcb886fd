#pragma once

#include <filesystem>
#include <span>
#include <vector>

namespace poise {

/// Files of one folder whose names differ only in a number that counts up by one. The first may have no number.
struct NumberedRun {
    std::vector<std::size_t> files; ///< Two or more, by their places in the list that was searched.
    std::size_t digits = 0;         ///< Of the number, with any zeros before it.
    bool saysPart = false;          ///< A word such as "part" comes before the number.
    bool isDeskCount = false; ///< The whole name is eight digits, as Behringer's and Midas's recorders write them.
};

/// A file with several numbers may be in several runs.
std::vector<NumberedRun> findNumberedRuns(std::span<const std::filesystem::path> files);

} // namespace poise
