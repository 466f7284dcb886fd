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

/// The project that an input stands for: the input itself, or the session in a folder that Ardour made.
std::optional<std::filesystem::path> projectAt(const std::filesystem::path& input);

/// The numbers of the strips through which a strip plays, from its own to the last before the master. Empty if it does
/// not reach the master, or is the master.
std::vector<std::size_t> pathToMaster(const Project& project, std::size_t strip);

} // namespace poise
