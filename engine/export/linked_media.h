#pragma once

#include "engine/export/daw_media.h"
#include "engine/io/output_guard.h"

namespace poise {

/// The audio of a project that refers to its files and does not hold them. What a DAW cannot play where it is goes
/// into a folder beside the project, and is added to the guard.
class LinkedMedia {
public:
    LinkedMedia(const MixedSong& song, OutputGuard& guard) : song_(song), guard_(guard) {}

    /// For NAME.rpp, it is NAME-audio.
    static std::filesystem::path folderFor(const std::filesystem::path& project);

    /// Whether a clip plays an original that is a file of its own, and is named as what it is.
    static bool isPlainFile(const DawClip& clip);

    /// Copies a clip's original to the target, or converts its track, at the clip's sample rate. A target is written
    /// only once.
    void store(const DawClip& clip, const std::filesystem::path& target);

    /// All that was stored, and then the project.
    [[nodiscard]] std::vector<PendingFile> with(PendingFile project) &&;

private:
    const MixedSong& song_;
    OutputGuard& guard_;
    std::set<std::filesystem::path> stored_;
    std::vector<PendingFile> files_;
};

} // namespace poise
