#include "engine/job/job.h"

#include "engine/io/zip/zip_archive.h"
#include "engine/roles/name_terms.h"

#include <algorithm>

namespace poise {
namespace {

std::size_t countKnownWords(std::string_view name) {
    const auto words = splitWords(name);
    const auto isKnownAndNotAscii = [&](const Term& term) {
        const std::size_t begin = words[term.firstWord].begin;
        const std::string_view written = name.substr(begin, words[term.endWord - 1].end - begin);
        return term.meanings.any() && std::ranges::any_of(written, [](unsigned char byte) { return byte >= 0x80; });
    };
    return static_cast<std::size_t>(std::ranges::count_if(findTerms(words, Vocabulary::builtIn()), isKnownAndNotAscii));
}

} // namespace

std::shared_ptr<Caches> makeCaches(const CacheSettings& settings) {
    const auto open = [](const std::filesystem::path& path) { return openZipArchive(path, countKnownWords); };
    return std::make_shared<Caches>(open, settings);
}

} // namespace poise
