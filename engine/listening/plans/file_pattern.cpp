#include "engine/listening/plans/file_pattern.h"

#include "engine/io/container.h"
#include "engine/support/errors.h"
#include "engine/support/text.h"

#include <fmt/format.h>

#include <set>

namespace poise::listening {
namespace {

namespace fs = std::filesystem;

constexpr std::string_view conditionPlaceholder = "{condition}", trialPlaceholder = "{trial}";

/// What the placeholders stand for. Each is empty until it has been met.
struct PatternNames {
    std::string_view greedy; ///< The placeholder that takes as much of a name as it can. The other takes as little.
    std::string condition{}, trial{};
};

bool matchesName(std::string_view pattern, std::string_view name, PatternNames& names);

bool matchesPlaceholder(std::string_view placeholder, std::string_view rest, std::string_view name,
                        PatternNames& names) {
    std::string& value = placeholder == trialPlaceholder ? names.trial : names.condition;
    if (!value.empty()) return name.starts_with(value) && matchesName(rest, name.substr(value.size()), names);
    for (std::size_t i = 1; i <= name.size(); ++i) {
        value = name.substr(0, placeholder == names.greedy ? name.size() + 1 - i : i);
        if (matchesName(rest, name.substr(value.size()), names)) return true;
    }
    value.clear();
    return false;
}

bool matchesName(std::string_view pattern, std::string_view name, PatternNames& names) {
    if (pattern.empty()) return name.empty();
    for (const std::string_view placeholder : {conditionPlaceholder, trialPlaceholder})
        if (pattern.starts_with(placeholder))
            return matchesPlaceholder(placeholder, pattern.substr(placeholder.size()), name, names);
    if (pattern.front() == '*')
        return matchesName(pattern.substr(1), name, names) ||
               (!name.empty() && matchesName(pattern, name.substr(1), names));
    return asciiLower(name.substr(0, 1)) == asciiLower(pattern.substr(0, 1)) &&
           matchesName(pattern.substr(1), name.substr(1), names);
}

bool hasWildcard(const fs::path& part) {
    return isFilePattern(part) || part.string().find('*') != std::string::npos;
}

void addMatches(const fs::path& at, std::span<const fs::path> parts, const PatternNames& names, PatternFiles& files) {
    std::error_code ignored;
    if (parts.empty()) {
        if (!is_regular_file(at, ignored) || !hasAudioExtension(at)) return;
        const auto [place, isNew] =
            files[trimmed(plainText(names.trial))].try_emplace(trimmed(plainText(names.condition)), at);
        if (!isNew)
            throw UsageError(fmt::format("the pattern names both {} and {} for one stimulus",
                                         std::min(at, place->second).string(), std::max(at, place->second).string()));
    } else if (!hasWildcard(parts.front())) {
        addMatches(at / parts.front(), parts.subspan(1), names, files);
    } else if (is_directory(at, ignored)) {
        for (const auto& entry : fs::directory_iterator(at)) {
            const std::string name = entry.path().filename().string();
            if (PatternNames own = names; !name.starts_with('.') && matchesName(parts.front().string(), name, own))
                addMatches(entry.path(), parts.subspan(1), own, files);
        }
    }
}

/// How many files there would be if every trial had every condition.
std::size_t fullCountOf(const PatternFiles& files) {
    return files.size() * conditionsOf(files).size();
}

} // namespace

std::set<std::string> conditionsOf(const PatternFiles& files) {
    std::set<std::string> conditions;
    for (const auto& trial : files)
        for (const auto& file : trial.second) conditions.insert(file.first);
    return conditions;
}

bool isFilePattern(const fs::path& path) {
    const std::string text = path.string();
    return text.find(conditionPlaceholder) != std::string::npos || text.find(trialPlaceholder) != std::string::npos;
}

std::pair<fs::path, fs::path> splitPattern(const fs::path& pattern) {
    fs::path folder;
    fs::path rest;
    for (const fs::path& part : pattern) (rest.empty() && !hasWildcard(part) ? folder : rest) /= part;
    return {folder, rest};
}

PatternFiles findByPattern(const fs::path& folder, const fs::path& pattern) {
    const std::string text = pattern.string();
    if (text.find(conditionPlaceholder) == std::string::npos || text.find(trialPlaceholder) == std::string::npos)
        throw UsageError("a pattern needs both {condition} and {trial}, as in systems/{condition}/{trial}.wav");
    if (constexpr std::ptrdiff_t mostStars = 2; std::ranges::count(text, '*') > mostStars)
        throw UsageError("a pattern may have up to two stars");
    const auto filesWith = [&, parts = splitPattern(pattern)](std::string_view greedy) {
        PatternFiles found;
        addMatches((folder / parts.first / ".").lexically_normal(),
                   std::vector(parts.second.begin(), parts.second.end()), {greedy}, found);
        return found;
    };
    // "my_song_opus_32" can be split in several ways. The right one leaves the fewest gaps.
    PatternFiles files = filesWith(trialPlaceholder);
    if (PatternFiles others = filesWith(conditionPlaceholder); fullCountOf(others) < fullCountOf(files))
        files = std::move(others);
    if (files.empty()) throw UsageError("no audio file fits " + (folder / pattern).lexically_normal().string());
    return files;
}

} // namespace poise::listening
