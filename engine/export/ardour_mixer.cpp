#include "engine/export/ardour_mixer.h"

#include "engine/project/ardour/gain_smoothing.h"
#include "engine/project/ardour/mixer_laws.h"
#include "engine/roles/group_looks.h"
#include "engine/session/panning.h"
#include "engine/support/text.h"
#include "models/dsp/decibels.h"

#include <fmt/format.h>

namespace poise {
namespace {

/// Gives out the names of routes. Ardour names its ports and its recordings after them, and connects ports by name.
class RouteNames {
public:
    std::string nameFor(std::string_view wanted) {
        constexpr std::size_t mostBytes = 120; // A port's whole name must fit in 256.
        std::string base = plainText(wanted);
        std::ranges::replace(base, ':', '-');
        base = trimmed(cutToBytes(base, mostBytes));
        if (base.empty()) base = "Audio";

        std::string name = base;
        for (int number = 2; !taken_.insert(foldedText(name)).second; ++number)
            name = fmt::format("{} {}", base, number);
        return name;
    }

private:
    /// It starts with the names that Ardour keeps for audio ports of its own.
    std::set<std::string> taken_{"master", "monitor", "surround", "auditioner", "click"};
};

/// Sets the fader to this gain. If that is beyond its reach, it stands at 0 dB, so that the user can still raise it,
/// and the trim supplies the rest. Returns the factor that the trim cannot supply.
double setGain(ArdourRoute& route, const GainCurve& gain) {
    route.fader = ardour::beforeSmoothing(gain);
    const double highest = highestGainOf(route.fader);
    if (highest <= ardour::mostFaderGain) return 1.0;
    route.fader = scaled(std::move(route.fader), 1.0 / highest);
    route.trim = std::min(highest, ardour::mostTrimGain);
    return highest / route.trim;
}

using PanLaw = std::array<double, 2> (*)(double azimuth);

/// Where the law gives the two sides these proportions.
double azimuthFor(std::array<double, 2> sides, PanLaw law) {
    if (sides[0] == sides[1]) return 0.5;
    double left = 0.0;
    double right = 1.0;
    while (right - left > 1e-12) {
        const double middle = (left + right) / 2.0;
        (law(middle)[1] * sides[0] < law(middle)[0] * sides[1] ? left : right) = middle;
    }
    return left;
}

ArdourRoute ardourTrackFor(const MixedSong& song, std::size_t index, const ArdourRegion& region, double lift) {
    const ChannelStrip& strip = song.mixer.strips[index];
    const auto sides = panGains(strip.pan, song.result.song.tracks[index].channels);
    const PanLaw law = region.sources.size() == 1 ? ardour::monoPanGains : ardour::balanceGains;
    ArdourRoute track{.name = {}, .azimuth = azimuthFor(sides, law), .muted = strip.muted, .region = &region};

    const auto panned = law(track.azimuth);
    const GainCurve* curve = strip.muted ? nullptr : song.result.automation.curveOf(index);
    const GainCurve gain = curve ? *curve : GainCurve{{0.0, dbToAmplitude(strip.gainDb)}};
    track.regionGain = setGain(track, scaled(gain, lift * (sides[0] + sides[1]) / (panned[0] + panned[1])));
    return track;
}

} // namespace

ArdourRoute ardourMixerOf(const MixedSong& song, std::span<const ArdourRegion> regions) {
    // The tracks choose their names first, as they are the user's own.
    RouteNames names;
    std::vector<std::string> trackNames;
    for (const Track& track : song.session.tracks) trackNames.push_back(names.nameFor(track.name));

    ArdourRoute master{.name = "Master", .colour = lookOf(Group::other).colour};
    const double lift = setGain(master, song.result.masterCurve());
    for (const auto& [group, members] : song.mixer.groups()) {
        const GroupLook look = lookOf(group);
        ArdourRoute bus{.name = names.nameFor(fmt::format("{} bus", look.title)), .colour = look.colour};
        for (const std::size_t i : members) {
            ArdourRoute& track = bus.inputs.emplace_back(ardourTrackFor(song, i, regions[i], lift));
            track.name = trackNames[i];
            track.colour = look.colour;
        }
        master.inputs.push_back(std::move(bus));
    }
    return master;
}

} // namespace poise
