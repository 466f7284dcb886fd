#include "engine/project/project_file.h"

#include "engine/io/archive.h"
#include "engine/io/container.h"
#include "engine/support/checksum.h"
#include "engine/support/text.h"

#include <fmt/format.h>

namespace poise {
namespace {

namespace fs = std::filesystem;

std::string textOfProject(const fs::path& path, Caches& caches) {
    const bool isZipped = projectFormatOf(path) == ProjectFormat::dawProject;
    if (isZipped && fileOnDisk(path) != path) throw InputError(path, "it lies in another ZIP file; unpack that first");
    if (isZipped && containerOf(openInput(path, caches)) != Container::zip)
        throw InputError(path, "it is not a DAWproject file, as it is not a ZIP file");
    if (isZipped && !inputExists(path / dawProjectMember, caches))
        throw InputError(path, fmt::format("it is not a DAWproject file, as it has no {}", dawProjectMember));

    const File file = openInput(isZipped ? path / dawProjectMember : path, caches);
    if (file.size() == 0) throw InputError(file.path(), "it is empty");
    if (file.size() > Project::mostBytes)
        throw InputError(file.path(), fmt::format("it is larger than the {} MB that Poise reads of a project",
                                                  Project::mostBytes >> 20U));
    return file.textAt(0, file.size());
}

std::unique_ptr<ProjectDocument> parseProject(std::string text, const fs::path& path) {
    const auto format = projectFormatOf(path);
    if (format == ProjectFormat::reaper) return parseReaperProject(std::move(text), path);
    if (format == ProjectFormat::dawProject) return parseDawProject(std::move(text), path);
    return parseArdourSession(std::move(text), path);
}

/// Empty unless the folder is laid out as a DAW's, with no audio but in that DAW's own sub-folders.
std::vector<fs::path> projectsInOwnFolder(const fs::path& folder) {
    std::vector<fs::path> projects;
    std::error_code error;
    const bool isArdours = isArdourFolder(folder);
    for (fs::directory_iterator entry(folder, error), end; !error && entry != end; entry.increment(error)) {
        const fs::path& path = entry->path();
        if (isHiddenName(path.filename())) continue;
        std::error_code ignored;
        const bool isOtherFolder = !isArdours && entry->is_directory(ignored) && !isDawFolderName(path.filename());
        if (isOtherFolder || (hasAudioExtension(path) && originOfFile(path) != Origin::poiseMix)) return {};
        if (isUsersProject(path)) projects.push_back(path);
    }
    std::ranges::sort(projects);
    return projects;
}

} // namespace

OpenProject openProject(const fs::path& path, Caches& caches) {
    std::string text = textOfProject(path, caches);
    OpenProject open{nullptr, fmt::format("{:016x}", checksum(text))};
    open.document = parseProject(std::move(text), path);
    return open;
}

bool isArdourFolder(const fs::path& folder) {
    std::error_code ignored;
    return fs::is_directory(folder / "interchange", ignored);
}

std::optional<fs::path> projectAt(const fs::path& input) {
    std::error_code ignored;
    if (!fs::is_directory(input, ignored)) return projectFormatOf(input) ? std::optional(input) : std::nullopt;
    const std::vector<fs::path> projects = projectsInOwnFolder(input);
    if (projects.empty()) return std::nullopt;

    // The others are snapshots, versions and copies.
    const fs::path name = fs::weakly_canonical(input / "x", ignored).parent_path().filename();
    std::vector<std::string> names;
    for (const fs::path& project : projects) {
        if (projects.size() == 1 || project.stem() == name) return project;
        names.push_back(project.filename().string());
    }
    throw InputError(input, fmt::format("it holds the projects {}; name one of them", shortQuotedList(names)));
}

fs::path statedPlaceOf(std::string written, const fs::path& folder, Caches& caches) {
    if (fs::path literal = (folder / written).lexically_normal(); inputExists(literal, caches)) return literal;
    std::ranges::replace(written, '\\', '/');
    return (folder / written).lexically_normal();
}

std::vector<std::size_t> pathToMaster(const Project& project, std::size_t strip) {
    std::vector<std::size_t> path;
    for (std::optional next = strip; next && path.size() <= Project::mostDepth;
         next = project.strips.at(*next).output) {
        if (*next == project.master) return path;
        path.push_back(*next);
    }
    return {};
}

} // namespace poise
