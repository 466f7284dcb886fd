#include "engine/session/relink.h"

#include "engine/io/archive.h"
#include "engine/support/text.h"

#include <algorithm>

namespace poise {
namespace {

namespace fs = std::filesystem;

/// The one entry of the folder that has this name but for letter case and the coding of accents, or else the name.
fs::path entryLike(const fs::path& folder, const fs::path& name) {
    std::error_code error;
    if (fs::exists(folder / name, error)) return name;
    std::vector<fs::path> alike;
    for (fs::directory_iterator entry(folder, error), end; !error && entry != end; entry.increment(error))
        if (foldedText(entry->path().filename().string()) == foldedText(name.string()))
            alike.push_back(entry->path().filename());
    return alike.size() == 1 ? alike.front() : name;
}

} // namespace

std::optional<fs::path> findMovedFile(const fs::path& folder, std::string written, Caches& caches) {
    std::ranges::replace(written, '\\', '/');
    const fs::path route = fs::path(written).lexically_normal();
    for (auto first = route.begin(); first != route.end(); ++first) {
        fs::path place = folder;
        for (auto part = first; part != route.end(); ++part) place /= entryLike(place, *part);
        if (inputExists(place, caches)) return place.lexically_normal();
    }
    return std::nullopt;
}

} // namespace poise
