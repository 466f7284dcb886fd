#include "engine/session/project_warnings.h"

#include "engine/support/text.h"

#include <fmt/format.h>

namespace poise {
namespace {

/// The names of tracks, by what is to be said of them, in the order in which that first came up.
class TracksByRemark {
public:
    void add(const std::string& name, const std::string& remark) {
        const auto found = std::ranges::find(groups_, remark, &Groups::value_type::first);
        (found == groups_.end() ? groups_.emplace_back(remark, std::vector<std::string>()) : *found)
            .second.push_back(name);
    }

    void warn(std::string_view state, Warnings& warnings) const {
        for (const auto& [remark, names] : groups_)
            warnings.emplace_back(
                fmt::format("{} {} {}: {}", quotedList(names), names.size() == 1 ? "is" : "are", state, remark));
    }

private:
    using Groups = std::vector<std::pair<std::string, std::vector<std::string>>>;
    Groups groups_;
};

} // namespace

std::string cannotHear(std::span<const std::string> unheard) {
    return "Poise cannot hear " + listInWords(unheard, "or");
}

Warnings warningsAboutProject(const Session& session) {
    if (!session.project) return {};
    TracksByRemark uncertain;
    for (const Track& track : session.tracks)
        if (track.isUncertain()) uncertain.add(track.name, cannotHear(track.unheard()));
    TracksByRemark leftAlone;
    for (const TrackLeftAlone& track : session.project->leftAlone)
        leftAlone.add(track.name,
                      track.unheard.empty() ? track.reason : track.reason + ", and " + cannotHear(track.unheard));

    Warnings warnings;
    uncertain.warn("uncertain", warnings);
    leftAlone.warn("left alone", warnings);
    return warnings;
}

} // namespace poise
