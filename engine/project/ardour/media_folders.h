#pragma once

#include "engine/project/ardour/session_xml.h"
#include "engine/support/warning.h"

namespace poise::ardour {

/// Where Ardour looks for a session's files.
class MediaFolders {
public:
    explicit MediaFolders(const SessionXml& session);

    /// The path of an audio source, either in full or from the session's folder.
    std::string fileOf(pugi::xml_node source) const;

    /// The session's own folder for audio, and then those of its search path.
    const std::vector<std::string>& audioFolders() const noexcept { return audioFolders_; }

    /// Lets a copy in another folder find the session's files, and warns of those that it cannot.
    void redirect(const std::filesystem::path& copy, XmlEdits& edits, Warnings& warnings) const;

private:
    const SessionXml& session_;
    std::filesystem::path interchange_; ///< From the session's folder.
    std::vector<std::string> audioFolders_;
};

} // namespace poise::ardour
