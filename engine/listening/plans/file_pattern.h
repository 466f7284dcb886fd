#pragma once

#include <filesystem>
#include <map>
#include <set>
#include <string>

/// A path such as "systems/{condition}/{trial}.wav", which names a file for each condition of each trial.
namespace poise::listening {

/// By trial, and then by condition.
using PatternFiles = std::map<std::string, std::map<std::string, std::filesystem::path>>;

/// The names of the conditions that any trial has.
std::set<std::string> conditionsOf(const PatternFiles& files);

/// Whether it has either placeholder.
bool isFilePattern(const std::filesystem::path& path);

/// The folder before the first placeholder or "*", and the rest.
std::pair<std::filesystem::path, std::filesystem::path> splitPattern(const std::filesystem::path& pattern);

/// The audio files that a pattern names, from a folder. In it, "*" stands for any part of a name. Throws a
/// `UsageError` if it lacks a placeholder, names no file, or names two files for one stimulus.
PatternFiles findByPattern(const std::filesystem::path& folder, const std::filesystem::path& pattern);

} // namespace poise::listening
