#pragma once

#include "engine/project/envelopes.h"
#include "engine/support/limits.h"
#include "engine/support/warning.h"

#include <filesystem>
#include <memory>
#include <optional>

/// A DAW's project, in terms that all DAWs share. docs/projects.md says what is read of each format.
///
/// Every signal here is stereo, and a mono sound feeds both sides at its full level. Times are in seconds, and gains
/// are factors.
namespace poise {

/// A stretch of an audio file on a track.
struct ProjectClip {
    static constexpr Limits speedLimits{0.01, 100.0};

    /// A stretch of the file that repeats.
    struct Loop {
        double startSeconds = 0.0;
        std::optional<double> endSeconds{}; ///< Empty for the end of the file.
    };

    std::string file;                         ///< As `findMovedFile` takes it, from the project's `mediaFolder`.
    std::vector<std::size_t> channels{};      ///< One or two of the file's, counted from 1. Empty for its first two.
    double startSeconds = 0.0, seconds = 0.0; ///< In the song. What lies before zero is not heard.
    double offsetSeconds = 0.0;               ///< The place in the file that plays at its start. It may be negative.
    double speed = 1.0;                       ///< Seconds of the file in each second of the song.
    std::optional<Loop> loop{};               ///< It plays from its offset to the loop's end, and then the loop.
    GainCurve gain = unityGain();             ///< With its fades. Its times count from the start of the clip.
    std::optional<StereoGains> pan{};         ///< The same.
};

/// Something that changes a track's sound in the DAW, and that Poise does not hear.
struct Unheard {
    enum class Kind { plugIn, instrument, send, stretching, other };

    Kind kind;
    /// That of the plug-in, the instrument or the send's destination, if known. For `other` it is a phrase, such as
    /// "reversed audio".
    std::string name{};

    bool operator==(const Unheard&) const = default;
};

/// A track, a folder, a bus or the master. It adds its clips to the strips that feed it, and passes them on.
struct ProjectStrip {
    std::string name;
    std::vector<ProjectClip> clips{}; ///< Those that sound: no muted clip, and no take but the active one.
    double fader = 1.0;               ///< All its gain that is fixed. If automation replaces the fader, its highest.
    GainCurve envelope = unityGain(); ///< The volume and mute automation, as a factor on `fader`.
    StereoGains pan = unpanned();     ///< With the DAW's pan law, the width and the polarity.
    bool muted = false, soloed = false;
    std::vector<Unheard> unheard{}; ///< Plug-ins that are bypassed, and sends that are off, do not count.

    std::optional<std::size_t> output{}; ///< The strip that it feeds. Empty for the master, or if it feeds none.
    std::vector<std::string> folders{};  ///< Folders or groups that it is in but does not feed, from the outermost in.

    /// By what factor a copy can raise its gain within the DAW's range. It is under 1 for a fader beyond that range.
    double headroom = 1.0;
};

struct Project {
    static constexpr std::size_t mostBytes = 256U << 20U, mostStrips = 4000, mostClips = 200'000, mostDepth = 200;
    static constexpr std::size_t mostPoints = 20'000'000; ///< Of all fades and automation, as each track hears them.

    std::vector<ProjectStrip> strips{};
    std::size_t master = 0;
    double onlyRateHz = 0.0; ///< Unless it is zero, the DAW converts no file, and plays them all at this rate.
    std::filesystem::path mediaFolder{};     ///< It may be a ZIP file.
    std::vector<std::string> otherFolders{}; ///< Within or from `mediaFolder`: where the DAW also looks for a file.
    Warnings warnings{};                     ///< About the project as a whole. They need not name its file.
};

/// What a copy of a project does to a strip. The strip must then play `factor` times `moves` times what it did.
struct FaderChange {
    std::size_t strip;
    double factor = 1.0;
    GainCurve moves{}; ///< Empty, or at least two points, from time zero on.
};

/// A project as it was read, with the text that it was read from.
class ProjectDocument {
public:
    virtual ~ProjectDocument() = default;

    virtual const Project& project() const noexcept = 0;

    /// The file's text with these changes, of which a strip has at most one. Every other byte stays, except that a
    /// copy in another folder is told where the media are. `target` is the copy's path.
    virtual std::string editedText(std::span<const FaderChange> changes, const std::filesystem::path& target,
                                   Warnings& warnings) const = 0;
};

/// Whether a path starts from a root or a drive, on whichever system it was written.
inline bool isFullPath(std::string_view path) noexcept {
    const std::size_t root = path.find(':') == 1 ? 2 : 0;
    return path.find_first_of("/\\") == root;
}

// These parse a project's text, which for a DAWproject file is its project.xml. They open no audio and write nothing.
// Any fault is an `InputError` that names `path`.
std::unique_ptr<ProjectDocument> parseReaperProject(std::string text, const std::filesystem::path& path);
std::unique_ptr<ProjectDocument> parseDawProject(std::string text, const std::filesystem::path& path);
std::unique_ptr<ProjectDocument> parseArdourSession(std::string text, const std::filesystem::path& path);

} // namespace poise
