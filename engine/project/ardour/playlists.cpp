#include "engine/project/ardour/playlists.h"

#include <fmt/format.h>

namespace poise::ardour {
namespace {

/// Whether two mono clips can be played as the two sides of one.
bool areSides(const ProjectClip& left, const ProjectClip& right) {
    return left.file == right.file && left.startSeconds == right.startSeconds && left.seconds == right.seconds &&
           left.offsetSeconds == right.offsetSeconds && left.gain == right.gain;
}

/// Ardour keeps each channel that it records or imports in a file of its own. Those stay two clips.
std::vector<ProjectClip> asStereo(std::vector<ProjectClip> left, std::vector<ProjectClip> right) {
    std::vector<ProjectClip> clips;
    const auto addOnSide = [&clips](ProjectClip& clip, double leftGain) {
        clip.pan = fixedPan(sideGains(leftGain, 1.0 - leftGain));
        clips.push_back(std::move(clip));
    };
    for (std::size_t i = 0; i < std::max(left.size(), right.size()); ++i) {
        if (i < left.size() && i < right.size() && areSides(left[i], right[i])) {
            left[i].channels.push_back(right[i].channels.front());
            clips.push_back(std::move(left[i]));
            continue;
        }
        if (i < left.size()) addOnSide(left[i], 1.0);
        if (i < right.size()) addOnSide(right[i], 0.0);
    }
    return clips;
}

} // namespace

Playlists::Playlists(const SessionXml& session, const MediaFolders& folders, PointBudget& budget)
    : session_(session), folders_(folders), budget_(budget) {
    for (const char* section : {"Playlists", "UnusedPlaylists"}) {
        for (const pugi::xml_node playlist : session.root().child(section).children("Playlist")) {
            byId_.try_emplace(playlist.attribute("id").value(), playlist);
            byName_.try_emplace(playlist.attribute("name").value(), playlist);
        }
    }
    const auto addSourcesIn = [this](pugi::xml_node parent) {
        for (const pugi::xml_node source : parent.children("Source"))
            sources_.try_emplace(source.attribute("id").value(), Source{source});
    };
    addSourcesIn(session.root().child("Sources"));
    for (const pugi::xml_node region : session.root().child("Regions").children("Region"))
        addSourcesIn(region.child("NestedSource"));
}

pugi::xml_node Playlists::playlistOf(pugi::xml_node route) const {
    // Up to Ardour 5, a track names its playlist.
    const pugi::xml_attribute name = route.child("Diskstream").attribute("playlist");
    const pugi::xml_attribute key = name.empty() ? route.attribute("audio-playlist") : name;
    if (key.empty()) return {};
    const auto& playlists = name.empty() ? byId_ : byName_;
    const auto found = playlists.find(key.value());
    if (found == playlists.end())
        session_.fail(route, fmt::format("the playlist of \"{}\" is missing", route.attribute("name").value()));
    return found->second.attribute("type").as_string("audio") == std::string_view("audio") ? found->second
                                                                                           : pugi::xml_node();
}

/// A region with fewer channels than its track plays them again on the rest.
Playlists::Source& Playlists::sourceOf(pugi::xml_node region, std::size_t channel) {
    const auto idOf = [region](std::size_t i) { return region.attribute(fmt::format("source-{}", i).c_str()); };
    std::size_t count = 1;
    while (count <= channel && !idOf(count).empty()) ++count;
    const auto found = sources_.find(idOf(channel % count).value());
    if (found == sources_.end())
        session_.fail(region, fmt::format("the region \"{}\" has no source", region.attribute("name").value()));
    return found->second;
}

std::vector<ProjectClip> Playlists::clipsInCompound(const Region& region, pugi::xml_node source, std::size_t depth,
                                                    ProjectStrip& strip) {
    constexpr std::size_t mostDepth = 32;
    if (depth >= mostDepth) session_.fail(source, fmt::format("compound regions are nested over {} deep", mostDepth));
    const Time sourceOffset = session_.timeIn(source, source.attribute("offset").as_string("0"));
    const double from = region.offsetSeconds + session_.timeline().onSample(sourceOffset);
    const auto parts = audibleRegionsOf(session_, source.child("Playlist"), budget_);

    std::vector<ProjectClip> clips;
    for (ProjectClip& clip : clipsOn(source.attribute("channel").as_uint() % 64, parts, depth + 1, strip)) {
        const double start = std::max(clip.startSeconds, from);
        const double end = std::min(clip.startSeconds + clip.seconds, from + region.seconds);
        if (end <= start) continue;
        clip.gain = exactProduct(stretchOf(clip.gain, start - clip.startSeconds, end - clip.startSeconds),
                                 stretchOf(region.gain, start - from, end - from));
        budget_.spend(clip.gain.size());
        clip.offsetSeconds += start - clip.startSeconds;
        clip.startSeconds = region.startSeconds + start - from;
        clip.seconds = end - start;
        clips.push_back(std::move(clip));
    }
    return clips;
}

std::vector<ProjectClip> Playlists::clipsOn(std::size_t channel, std::span<const Region> regions, std::size_t depth,
                                            ProjectStrip& strip) {
    std::vector<ProjectClip> clips;
    for (const Region& region : regions) {
        for (const pugi::xml_node plugIn : region.element.children("RegionFXPlugin")) {
            strip.unheard.push_back({Unheard::Kind::plugIn, plugIn.attribute("name").value()});
            budget_.spend(20 + strip.unheard.back().name.size());
        }
        Source& source = sourceOf(region.element, channel);
        if (!source.element.attribute("playlist").empty()) {
            std::ranges::move(clipsInCompound(region, source.element, depth, strip), std::back_inserter(clips));
            continue;
        }
        if (!source.file) source.file = folders_.fileOf(source.element);
        budget_.spend(region.gain.size() + source.file->size() / sizeof(GainPoint));
        const double gain = std::clamp(session_.number(source.element, "gain", 1.0), -1e9, 1e9);
        clips.push_back({.file = *source.file,
                         .channels = {source.element.attribute("channel").as_uint() + std::size_t{1}},
                         .startSeconds = region.startSeconds,
                         .seconds = region.seconds,
                         .offsetSeconds = region.offsetSeconds,
                         .gain = scaled(region.gain, gain)});
    }
    return clips;
}

void Playlists::addClipsOf(pugi::xml_node route, std::size_t channels, ProjectStrip& strip) {
    const auto regions = audibleRegionsOf(session_, playlistOf(route), budget_);
    strip.clips = clipsOn(0, regions, 0, strip);
    if (channels > 1) strip.clips = asStereo(std::move(strip.clips), clipsOn(1, regions, 0, strip));
    clips_ += strip.clips.size();
    if (clips_ > Project::mostClips) session_.fail(route, fmt::format("it has over {} regions", Project::mostClips));
}

} // namespace poise::ardour
