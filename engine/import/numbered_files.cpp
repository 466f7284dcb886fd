#include "engine/import/numbered_files.h"

#include "engine/roles/name_words.h"
#include "engine/support/text.h"

#include <algorithm>
#include <charconv>
#include <map>

namespace poise {
namespace {

/// What comes before a number in a path, and what comes after it.
using NamePattern = std::pair<std::string, std::string>;

struct NumberedFile {
    std::size_t file, digits;
};

using FilesByNumber = std::map<std::uint64_t, NumberedFile>;

/// GoPro's cameras put the number of the part before that of the recording, as in "GH020123".
bool isCameraCount(std::string_view stem) {
    return stem.size() == 8 && (stem.starts_with("GH") || stem.starts_with("GX")) && isNumber(stem.substr(2));
}

void addPatternsOf(const std::filesystem::path& path, std::size_t file,
                   std::map<NamePattern, FilesByNumber>& patterns) {
    const std::string stem = path.stem().string();
    const auto add = [&](std::size_t begin, std::size_t end, int base) {
        std::uint64_t number = 0;
        if (std::from_chars(stem.data() + begin, stem.data() + end, number, base).ec != std::errc{}) return;
        const NamePattern pattern{(path.parent_path() / stem.substr(0, begin)).string(),
                                  stem.substr(end) + path.extension().string()};
        patterns[pattern].try_emplace(number, NumberedFile{file, end - begin});
    };
    if (isDeskCount(stem)) return add(0, stem.size(), 16);
    if (isCameraCount(stem)) return add(2, 4, 10);
    for (const NameWord& word : splitWords(stem))
        if (isNumber(stem.substr(word.begin, word.end - word.begin))) add(word.begin, word.end, 10);
}

bool endsInPartWord(std::string_view text) {
    constexpr std::array partWords{"part", "pt", "segment", "seg", "chunk", "teil", "parte", "partie"};
    const auto words = splitWords(std::filesystem::path(text).filename().string());
    return !words.empty() && std::ranges::count(partWords, words.back().text) > 0;
}

} // namespace

bool isDeskCount(std::string_view stem) {
    return stem.size() == 8 && stem.starts_with("0000") &&
           stem.find_first_not_of("0123456789ABCDEF") == std::string::npos;
}

std::vector<NumberedRun> findNumberedRuns(std::span<const std::filesystem::path> files) {
    std::map<NamePattern, FilesByNumber> patterns;
    std::map<std::string, std::size_t> byPath;
    for (std::size_t i = 0; i < files.size(); ++i) {
        addPatternsOf(files[i], i, patterns);
        byPath[files[i].string()] = i;
    }

    std::vector<NumberedRun> runs;
    for (const auto& [pattern, numbered] : patterns) {
        const std::string bare = pattern.first.substr(0, pattern.first.find_last_not_of(" _-.") + 1) + pattern.second;
        for (const auto& [number, each] : numbered) {
            const std::string stem = files[each.file].stem().string();
            const bool isFirst = number == numbered.begin()->first;
            const bool follows = !isFirst && numbered.contains(number - 1);
            if (!isFirst && !follows && isDeskCount(stem)) {
                runs.back().skipsNumbers = true;
            } else if (!follows) {
                runs.push_back(
                    {{}, each.digits >= 3 || endsInPartWord(pattern.first) || isCameraCount(stem), isDeskCount(stem)});
                if (number <= 2 && isFirst && byPath.contains(bare)) runs.back().files.push_back(byPath[bare]);
            }
            runs.back().files.push_back(each.file);
        }
    }
    std::erase_if(runs, [](const NumberedRun& run) { return run.files.size() < 2; });
    return runs;
}

} // namespace poise
