#include "engine/project/reaper/mixer.h"

#include "engine/project/reaper/curves.h"
#include "engine/project/reaper/items.h"
#include "engine/project/reaper/pan_law.h"
#include "engine/project/reaper/plug_ins.h"
#include "engine/project/reaper/routing.h"

#include <fmt/format.h>

#include <algorithm>

namespace poise::reaper {
namespace {

StereoGains panOf(const TrackLines& track, const PanLaw& projectLaw, std::vector<Unheard>& unheard) {
    const Line& controls = track["VOLPAN"];
    const PanLaw law = projectLaw.overriddenBy(controls.number(3, -1.0), track["PANMODE"], track["PANLAWFLAGS"]);
    for (const char* key : {"WIDTHENV", "WIDTHENV2", "DUALPANENV", "DUALPANENV2", "DUALPANENVL", "DUALPANENVL2"})
        if (isActive(track[key])) unheard.push_back({Unheard::Kind::other, "automation of the width or of a dual pan"});
    if (law.mode == PanLaw::dualPan) {
        const auto left = law.gainsAt(controls.number(4, -1.0));
        const auto right = law.gainsAt(controls.number(5, 1.0));
        return fixedPan({{{left[0], right[0]}, {left[1], right[1]}}});
    }
    const Line& envelope = track["PANENV2"];
    if (hasAutomationItems(envelope)) unheard.push_back({Unheard::Kind::other, "automation items"});
    const double pan = isActive(envelope) && !track.isInTrimMode() ? 0.0 : controls.number(2, 0.0);
    return chained(PanLaw{}.gainsOf(0.0, track["PANENV"]), law.gainsOf(pan, envelope, track["WIDTH"].number(1, 1.0)));
}

void readVolume(const TrackLines& track, ProjectStrip& strip) {
    strip.envelope = gainOf({&track["VOLENV"], &track["VOLENV2"], &track["VOLENV3"], &track["MUTEENV"]}, strip.unheard);
    const bool followsEnvelope = track.faderFollowsEnvelope();
    strip.fader = std::abs(followsEnvelope ? highestGainOf(curveOf(track["VOLENV2"])) : track["VOLPAN"].number(1, 1.0));
    if (strip.fader == 0.0) return;
    strip.headroom = (followsEnvelope ? mostEnvelopeGain : mostFaderGain) / strip.fader;
    if (followsEnvelope) strip.envelope = scaled(std::move(strip.envelope), 1.0 / strip.fader);
}

ProjectStrip stripOf(const TrackLines& track, const PanLaw& law) {
    ProjectStrip strip{track.isMaster() ? "Master" : std::string(track["NAME"].word(1))};
    readVolume(track, strip);
    strip.pan = panOf(track, law, strip.unheard);
    if (track["IPHASE"].whole(1, 0) != 0) strip.pan = chained(strip.pan, fixedPan(sideGains(-1.0, -1.0)));
    strip.muted = (track["MUTESOLO"].whole(1, 0) & 1) != 0;
    strip.soloed = track["MUTESOLO"].whole(2, 0) != 0;
    if (track["FX"].whole(1, 1) != 0) notePlugIns(track["FXCHAIN"], strip.unheard);
    return strip;
}

} // namespace

std::string TrackLines::keyFor(std::string_view key) const {
    if (!isMaster()) return std::string(key);
    if (key == "VOLPAN") return "MASTER_VOLUME";
    if (key == "FXCHAIN") return "MASTERFXLIST";
    const bool isJoined = key == "AUTOMODE" || key == "MUTESOLO" || key.find("ENV") != std::string_view::npos;
    return fmt::format("MASTER{}{}", isJoined ? "" : "_", key);
}

bool TrackLines::isInTrimMode() const {
    constexpr std::int64_t lastMode = 4;
    const std::int64_t forAll = block_->source->root()["GLOBAL_AUTO"].whole(1, -1);
    return (forAll >= 0 && forAll <= lastMode ? forAll : (*this)["AUTOMODE"].whole(1, 0)) == 0;
}

bool TrackLines::faderFollowsEnvelope() const {
    return isActive((*this)["VOLENV2"]) && !isInTrimMode();
}

std::vector<TrackLines> tracksOf(const Line& root) {
    std::vector<TrackLines> tracks;
    for (const Line& line : root.lines) {
        if (line.key == "TRACK" && line.isBlock()) tracks.emplace_back(line);
        if (tracks.size() >= Project::mostStrips)
            line.fail(fmt::format("it has {} tracks or more", Project::mostStrips));
    }
    tracks.emplace_back(root);
    return tracks;
}

std::vector<ProjectStrip> stripsOf(std::span<const TrackLines> tracks) {
    const Line& root = tracks.back().block();
    // A project that states no taper is older than the choice.
    const PanLaw law =
        PanLaw{.taper = PanLaw::sine}.overriddenBy(root["PANLAW"].number(1, 1.0), root["PANMODE"], root["PANLAWFLAGS"]);
    const Line& itemMix = root["ITEMMIX"];
    std::vector<ProjectStrip> strips;
    for (const TrackLines& track : tracks.first(tracks.size() - 1))
        readItems(track.block(), itemMix, strips.emplace_back(stripOf(track, law)));
    strips.push_back(stripOf(tracks.back(), {.taper = law.taper}));
    applyVcas(tracks, strips);
    routeFolders(tracks, strips);
    routeSends(tracks, strips);
    return strips;
}

} // namespace poise::reaper
