#include "engine/io/archive.h"

#include "engine/io/container.h"

namespace poise {

std::vector<std::filesystem::path> filesInZip(const std::filesystem::path& zip, Caches& caches) {
    auto paths = caches.archiveAt(zip).names();
    for (std::filesystem::path& path : paths) path = zip / path;
    return paths;
}

std::filesystem::path fileOnDisk(const std::filesystem::path& path) {
    std::error_code ignored;
    std::filesystem::path nearest = path;
    while (nearest.has_relative_path() && !std::filesystem::exists(nearest, ignored)) nearest = nearest.parent_path();
    const bool member = nearest != path && std::filesystem::is_regular_file(nearest, ignored) &&
                        containerOf(File(nearest)) == Container::zip;
    return member ? nearest : path;
}

File openInput(const std::filesystem::path& path, Caches& caches) {
    const std::filesystem::path zip = fileOnDisk(path);
    return zip == path ? caches.openUnchanged(path) : caches.archiveAt(zip).open(zip, path.lexically_relative(zip));
}

bool inputExists(const std::filesystem::path& path, Caches& caches) {
    std::error_code ignored;
    const std::filesystem::path zip = fileOnDisk(path);
    return zip == path ? std::filesystem::exists(path, ignored)
                       : caches.archiveAt(zip).holds(path.lexically_relative(zip));
}

} // namespace poise
