#pragma once

#include "engine/io/caches.h"
#include "engine/io/file_kinds.h"
#include "engine/project/project.h"

namespace poise {

/// The member of a DAWproject file that holds its text.
inline constexpr const char* dawProjectMember = "project.xml";

struct OpenProject {
    std::unique_ptr<ProjectDocument> document;
    std::string checksum; ///< Of its text.
};

/// The file must have a project's name.
OpenProject openProject(const std::filesystem::path& path, Caches& caches);

/// The project that an input stands for: the input itself, or the project in a folder that a DAW made for it. Throws an
/// `InputError` if such a folder has several, and none has the folder's name.
std::optional<std::filesystem::path> projectAt(const std::filesystem::path& input);

/// Whether Ardour made the folder for a session.
bool isArdourFolder(const std::filesystem::path& folder);

/// Where a project in `folder` says that a file is. One from Windows has backslashes, and has not moved for that.
std::filesystem::path statedPlaceOf(std::string written, const std::filesystem::path& folder, Caches& caches);

/// The numbers of the strips through which a strip plays, from its own to the last before the master. Empty if it does
/// not reach the master, or is the master.
std::vector<std::size_t> pathToMaster(const Project& project, std::size_t strip);

} // namespace poise
