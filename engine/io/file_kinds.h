#pragma once

#include "engine/io/caches.h"
#include "engine/io/origin.h"
#include "engine/support/warning.h"

namespace poise {

/// What a file in a song's folder is to the song. A song is made of its files of the first kind that it has.
enum class FileKind { track, film, inFolderOfCopies, leftover, archive, unreadable, noAudio };

struct SortedFile {
    std::filesystem::path path;
    FileKind kind;
    std::string cause{}; ///< Why it cannot be read.
};

/// `top` is the song's folder or ZIP file.
SortedFile sortFile(const std::filesystem::path& path, const std::filesystem::path& top, Caches& caches);

/// For a file that is no track, but holds audio or may.
Warning whyPassedOver(const SortedFile& file);

/// Empty for what Poise cannot read as audio.
std::optional<Origin> originOfFile(const std::filesystem::path& path);

enum class ProjectFormat { reaper, dawProject, ardour };

/// By its name. Empty for anything but a DAW's project that Poise reads.
std::optional<ProjectFormat> projectFormatOf(const std::filesystem::path& path);

/// Whether a file is a project in which somebody has worked, and not a backup or one that is as Poise exported it.
bool isUsersProject(const std::filesystem::path& path);

/// Whether a folder has the name of one in which a DAW keeps the files of its projects.
bool isDawFolderName(const std::filesystem::path& name);

/// Throws an `InputError` that says what to do, if the name is that of a project that Poise does not read.
void requireReadableProject(const std::filesystem::path& path);

/// Among them the "._" shadows that macOS leaves beside audio, and its folder of them in a ZIP file.
bool isHiddenName(const std::filesystem::path& name);

} // namespace poise
