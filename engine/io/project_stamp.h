#pragma once

#include "engine/io/file.h"

/// An exported project ends with a checksum of itself, its stamp, so that Poise can tell later whether the user has
/// carried on working in it. docs/exports.md says where each format holds it.
namespace poise {

enum class ProjectState {
    asExported,
    edited,    ///< Or it is not Poise's at all.
    unstamped, ///< It starts and ends as the exports of Poise 0.1.0 do, which have no checksum.
};

/// Whether the name ends in .rpp, .dawproject or .lof.
bool isProjectName(const std::filesystem::path& path);

/// Adds the stamp to a complete .rpp or .dawproject file.
[[nodiscard]] PendingFile stamped(PendingFile project);

/// The file must have a project's name.
ProjectState projectStateOf(const File& project);

/// Whether the two differ in nothing but the stamp.
bool isSameProject(const File& unstamped, const File& withStamp);

} // namespace poise
