#pragma once

#include "engine/io/file.h"

/// An exported project ends with a checksum of itself, its stamp, so that Poise can tell later whether the user has
/// carried on working in it. docs/exports.md says where each format holds it.
namespace poise {

enum class ProjectState {
    asExported,
    edited,    ///< Or it is not Poise's at all.
    uncertain, ///< It has the form of an export from before there were checksums, or lists stems that are gone.
};

/// How a session that Poise exports for Ardour must start.
constexpr std::string_view ardourExportHeading =
    "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<!-- Mixed by Poise -->\n";

/// Whether the name ends in .rpp, .dawproject, .ardour or .lof.
bool isProjectName(const std::filesystem::path& path);

/// Adds the stamp to a complete .rpp, .dawproject or .ardour file.
[[nodiscard]] PendingFile stamped(PendingFile project);

/// The file must have a project's name.
ProjectState projectStateOf(const File& project);

/// Whether a project whose state is uncertain differs from a new export in nothing but the stamp.
bool isSameProject(const File& uncertain, const File& fresh);

} // namespace poise
