#include "engine/export/daw_mixer.h"

#include "engine/roles/group_looks.h"
#include "engine/session/panning.h"
#include "engine/support/text.h"
#include "models/dsp/decibels.h"

#include <fmt/format.h>

namespace poise {
namespace {

DawTrack playing(const DawClip& clip, std::string name, std::uint32_t colour, const GainCurve& gain,
                 std::array<double, 2> sides) {
    const double near = std::max(sides[0], sides[1]);
    return {std::move(name), colour, scaled(gain, near), (sides[1] - sides[0]) / near, &clip};
}

DawTrack trackFor(const MixedSong& song, std::size_t index, std::span<const DawClip> clips) {
    const ChannelStrip& strip = song.mixer.strips[index];
    const GainCurve* curve = strip.muted ? nullptr : song.result.automation.curveOf(index);
    const GainCurve gain = curve ? *curve : GainCurve{{0.0, dbToAmplitude(strip.gainDb)}};
    const auto sides = panGains(strip.pan, song.result.song.tracks[index].channels);
    const std::string name = plainText(song.session.tracks[index].name);
    const std::uint32_t colour = lookOf(strip.group).colour;
    if (clips.size() == 1) return playing(clips[0], name, colour, gain, sides);
    return {.name = name,
            .colour = colour,
            .children = {{name + " L", colour, scaled(gain, sides[0]), -1.0, clips.data()},
                         {name + " R", colour, scaled(gain, sides[1]), 1.0, &clips[1]}}};
}

/// By what factor its own fader passes the top.
double overshoot(const DawTrack& track, const DawAbilities& daw) {
    return std::ranges::max(track.volume, {}, &GainPoint::gain).gain /
           (track.automated() ? daw.mostAutomationGain : daw.mostFaderGain);
}

std::vector<DawTrack*> playersIn(DawTrack& folder) {
    std::vector<DawTrack*> players;
    for (DawTrack& track : folder.children) {
        if (track.clip) players.push_back(&track);
        for (DawTrack& side : track.children) players.push_back(&side);
    }
    return players;
}

/// Lowers a group's tracks, all alike, until they are within reach, and raises its own fader by as much.
void moveExcessToFolder(DawTrack& folder, const DawAbilities& daw) {
    double excess = 1.0;
    for (const DawTrack* track : playersIn(folder)) excess = std::max(excess, overshoot(*track, daw));
    for (DawTrack* track : playersIn(folder)) track->volume = scaled(std::move(track->volume), 1.0 / excess);
    folder.volume = {{0.0, excess}};
}

void nestUntilInReach(DawTrack& folder, const DawAbilities& daw) {
    const std::string name = folder.name + " gain";
    while (overshoot(folder, daw) > 1.0 + 1e-9) {
        DawTrack outer{name, folder.colour, {{0.0, overshoot(folder, daw)}}};
        folder.volume = {{0.0, daw.mostFaderGain}};
        outer.children.push_back(std::move(folder));
        folder = std::move(outer);
    }
}

} // namespace

DawTrack mixerOf(const MixedSong& song, std::span<const std::vector<DawClip>> clips, const DawAbilities& daw) {
    DawTrack master{.name = "Master", .volume = song.result.masterCurve()};
    const double masterExcess = std::max(1.0, overshoot(master, daw));
    master.volume = scaled(std::move(master.volume), 1.0 / masterExcess);

    double folderExcess = 1.0;
    for (const auto& [group, members] : song.mixer.groups()) {
        DawTrack folder{std::string(lookOf(group).title), lookOf(group).colour};
        for (const std::size_t i : members)
            folder.children.emplace_back(trackFor(song, i, clips[i])).muted = song.mixer.strips[i].muted;
        for (DawTrack* track : playersIn(folder)) track->volume = scaled(std::move(track->volume), masterExcess);
        moveExcessToFolder(folder, daw);
        folderExcess = std::max(folderExcess, overshoot(folder, daw));
        master.children.push_back(std::move(folder));
    }

    const double lift = std::min(folderExcess, 1.0 / overshoot(master, daw));
    master.volume = scaled(std::move(master.volume), lift);
    for (DawTrack& folder : master.children) {
        folder.volume = scaled(std::move(folder.volume), 1.0 / lift);
        nestUntilInReach(folder, daw);
    }
    return master;
}

std::string plainNumber(double number) {
    std::string text = fmt::format("{:.10f}", number);
    text.erase(text.find_last_not_of('0') + 1);
    if (text.ends_with('.')) text.pop_back();
    return text == "-0" ? "0" : text;
}

} // namespace poise
