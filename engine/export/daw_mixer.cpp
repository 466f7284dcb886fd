#include "engine/export/daw_mixer.h"

#include "engine/roles/group_looks.h"
#include "engine/session/panning.h"
#include "engine/support/text.h"
#include "models/dsp/decibels.h"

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

void collectPlayers(DawTrack& track, std::vector<DawTrack*>& players) {
    if (track.clip) players.push_back(&track);
    for (DawTrack& child : track.children) collectPlayers(child, players);
}

/// Puts all that feeds the master in further folders, until their faders add up to this gain.
void addCommonGain(DawTrack& master, double gain, const DawAbilities& daw) {
    constexpr std::uint32_t grey = 0x808080;
    while (gain > 1.0 + 1e-9) {
        const double fader = std::min(gain, daw.mostFaderGain);
        DawTrack folder{.name = "Mix gain", .colour = grey, .volume = {{0.0, fader}}};
        folder.children.swap(master.children);
        master.children.push_back(std::move(folder));
        gain /= fader;
    }
}

} // namespace

DawTrack mixerOf(const MixedSong& song, std::span<const std::vector<DawClip>> clips, const DawAbilities& daw) {
    DawTrack master{.name = "Master", .volume = song.result.masterCurve()};
    for (const auto& [group, members] : song.mixer.groups()) {
        DawTrack folder{std::string(lookOf(group).title), lookOf(group).colour};
        for (const std::size_t i : members)
            folder.children.emplace_back(trackFor(song, i, clips[i])).muted = song.mixer.strips[i].muted;
        master.children.push_back(std::move(folder));
    }

    // The tracks take what is beyond the master's reach, and give up what is beyond their own, all alike.
    std::vector<DawTrack*> players;
    collectPlayers(master, players);
    double trackFactor = std::max(1.0, overshoot(master, daw));
    for (const DawTrack* track : players) trackFactor = std::min(trackFactor, 1.0 / overshoot(*track, daw));
    for (DawTrack* track : players) track->volume = scaled(std::move(track->volume), trackFactor);

    const double masterFactor = std::min(1.0 / trackFactor, 1.0 / overshoot(master, daw));
    master.volume = scaled(std::move(master.volume), masterFactor);
    addCommonGain(master, 1.0 / (trackFactor * masterFactor), daw);
    return master;
}

} // namespace poise
