#include "engine/project/project_file.h"

#include "engine/io/archive.h"
#include "engine/io/container.h"
#include "engine/support/checksum.h"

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

} // namespace

OpenProject openProject(const fs::path& path, Caches& caches) {
    std::string text = textOfProject(path, caches);
    OpenProject open{nullptr, fmt::format("{:016x}", checksum(text))};
    open.document = parseProject(std::move(text), path);
    return open;
}

std::optional<fs::path> projectAt(const fs::path& input) {
    std::error_code error;
    if (!fs::is_directory(input, error)) return projectFormatOf(input) ? std::optional(input) : std::nullopt;
    if (!fs::is_directory(input / "interchange", error)) return std::nullopt;

    // The other sessions in the folder are snapshots.
    std::vector<fs::path> sessions;
    for (fs::directory_iterator entry(input, error), end; !error && entry != end; entry.increment(error)) {
        if (hasAudioExtension(entry->path())) return std::nullopt;
        if (projectFormatOf(entry->path()) == ProjectFormat::ardour && !isHiddenName(entry->path().filename()))
            sessions.push_back(entry->path());
    }
    const fs::path name = fs::weakly_canonical(input / "x", error).parent_path().filename();
    for (const fs::path& session : sessions)
        if (sessions.size() == 1 || session.stem() == name) return session;
    return std::nullopt;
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
