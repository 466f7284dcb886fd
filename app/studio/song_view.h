#pragma once

#include "app/strips/strips.h"
#include "app/studio/transport.h"

namespace poise {

/// Works out what the strips of a song show, from its session, its solved mix and its playback.
class SongView {
public:
    /// Both must outlive it.
    SongView(const MixPreview& preview, const Transport& transport) : preview_(preview), transport_(transport) {}

    /// The tracks, and then those that are left out.
    std::vector<StripState> strips(const Session& session);
    std::map<Group, GroupState> groups(const Session& session) const;

    /// As `strips` last gave it.
    std::string shortNameOf(const std::string& name) const;

private:
    void drawOutlines();
    void shortenNames(const Session& session);
    std::string originOf(const Track& track) const;
    StripState stripOf(const Track& track) const;

    /// Its number in the solved mix, which may lag behind the session and so lack it.
    std::optional<std::size_t> solvedNumberOf(const Track& track) const;

    const MixPreview& preview_;
    const Transport& transport_;
    std::shared_ptr<const Analysis> outlined_;
    std::vector<std::vector<float>> outlines_;
    std::vector<std::string> hints_;
    std::pair<std::vector<std::string>, std::size_t> shortened_; ///< All names, and how many of them are mixed.
    std::map<std::string, std::string> shortNames_;
};

} // namespace poise
