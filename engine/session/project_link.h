#pragma once

#include <filesystem>
#include <string>
#include <vector>

/// What a session remembers of the DAW's project from which it was made.
namespace poise {

struct ProjectTrack {
    std::size_t strip = 0;              ///< Its number among the project's strips.
    double gainDb = 0.0;                ///< What its faders, those of its folders and the DAW's pan law gave it.
    double pan = 0.0;                   ///< Where it was, by Poise's pan law.
    std::vector<std::string> folders{}; ///< With its buses, from the outermost in.
    std::vector<std::string> unheard{}; ///< Phrases such as "plug-ins (ReaEQ)".
};

/// A track of the project that is not in the session, and whose fader a copy leaves as it is.
struct TrackLeftAlone {
    std::string name;
    std::string reason; ///< Such as "it is muted".
    std::vector<std::string> unheard{};
};

struct ProjectLink {
    std::filesystem::path file;
    std::string checksum; ///< Of its text. The strips' numbers hold only for that text.
    std::vector<TrackLeftAlone> leftAlone{};
};

} // namespace poise
