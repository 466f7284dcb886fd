#include "engine/export/fader_changes.h"

#include "engine/balance/gains.h"
#include "engine/project/project_file.h"
#include "engine/support/text.h"

#include <fmt/format.h>

#include <set>

namespace poise {
namespace {

/// By the numbers of their strips.
using Changes = std::map<std::size_t, FaderChange>;

/// A change of level that is too small to mention.
constexpr double slightDb = 0.1;

/// `curve` rests at `gain`, and the strip had `originalGain`.
FaderChange changeTo(std::size_t strip, double gain, const GainCurve* curve, double originalGain) {
    if (curve == nullptr) return {strip, gain / originalGain};
    if (isConstant(*curve)) return {strip, curve->front().gain / originalGain};
    return {strip, gain / originalGain, stretchOf(scaled(*curve, 1.0 / gain), 0.0, curve->back().seconds + 1.0)};
}

double highestFactorOf(const FaderChange& change) {
    return change.factor * (change.moves.empty() ? 1.0 : highestGainOf(change.moves));
}

Changes changesOfTracks(const MixedSong& song) {
    Changes changes;
    for (std::size_t i = 0; i < song.session.tracks.size(); ++i) {
        const Track& track = song.session.tracks[i];
        // Pulling down a silent track hides its noise. That is no use if it has none, and its plug-ins may make sound.
        const bool staysSilent = song.result.activity[i].silent && !track.locked &&
                                 (song.result.song.tracks[i].peak == 0.0F || track.isUncertain());
        if (!track.inProject || staysSilent) continue;
        changes[track.inProject->strip] =
            changeTo(track.inProject->strip, dbToAmplitude(track.gainDb), song.result.automation.curveOf(i),
                     dbToAmplitude(track.inProject->gainDb));
    }
    return changes;
}

/// The most by which all tracks can be raised before one of their faders ends.
double headroomOf(const Changes& changes, const Project& project) {
    double headroom = HUGE_VAL;
    for (const auto& [number, change] : changes) {
        const ProjectStrip& strip = project.strips[number];
        // A fader that was beyond its range already may stay there.
        if (!changes.contains(strip.output.value_or(project.master)))
            headroom = std::min(headroom, std::max(strip.headroom, 1.0) / highestFactorOf(change));
    }
    return headroom;
}

/// A folder that has clips of its own is a track whose fader also carries others. Those undo its change.
void undoChangesOfFolders(Changes& changes, const Project& project, Warnings& warnings) {
    const Changes own = changes;
    std::set<std::size_t> folders;
    for (std::size_t i = 0; i < project.strips.size(); ++i) {
        const auto folder = own.find(project.strips[i].output.value_or(project.master));
        if (folder == own.end()) continue;
        changes.try_emplace(i, FaderChange{i}).first->second.factor /= folder->second.factor;
        folders.insert(folder->first);
    }
    for (const std::size_t folder : folders)
        warnings.emplace_back(
            fmt::format("the fader of \"{}\" also carries other tracks, so theirs make up for its change{}",
                        project.strips[folder].name,
                        std::exchange(changes[folder].moves, {}).empty() ? "" : ", and it does not get its moves"));
}

bool hasUnheard(const ProjectStrip& strip, Unheard::Kind kind) {
    return std::ranges::count(strip.unheard, kind, &Unheard::kind) > 0;
}

bool playsInstruments(const Project& project) {
    return std::ranges::any_of(project.strips, [](const ProjectStrip& strip) {
        return !strip.muted && hasUnheard(strip, Unheard::Kind::instrument);
    });
}

/// Whether more may reach the master's fader than Poise can guess: an instrument, or a limiter on the whole mix.
bool mayBeFarLouder(const Project& project, const Session& session) {
    std::vector<std::size_t> carried(project.strips.size());
    for (const Track& track : session.tracks)
        for (const std::size_t strip :
             track.inProject ? pathToMaster(project, track.inProject->strip) : std::vector<std::size_t>())
            ++carried[strip];
    carried[project.master] = session.tracks.size();
    for (std::size_t i = 0; i < carried.size(); ++i)
        if (carried[i] == session.tracks.size() && project.strips[i].clips.empty() &&
            hasUnheard(project.strips[i], Unheard::Kind::plugIn))
            return true;
    return playsInstruments(project);
}

/// `levelFactor` is the factor that all tracks have had beyond their gains in the mix.
FaderChange changeOfMaster(const Project& project, const MixedSong& song, double levelFactor, Warnings& warnings) {
    const ProjectStrip& master = project.strips[project.master];
    if (!(master.fader > 0.0) || master.muted)
        warnings.emplace_back("its master is muted or all the way down, and stays so");
    if (!(master.fader > 0.0)) return {project.master};

    const GainCurve& limiter = song.result.automation.master;
    FaderChange change = changeTo(project.master, dbToAmplitude(song.result.master.gainDb),
                                  limiter.empty() ? nullptr : &limiter, master.fader * levelFactor);
    const double raisedDb = amplitudeToDb(change.factor);
    if (mayBeFarLouder(project, song.session)) {
        constexpr std::string_view unheard = "Poise cannot hear the instruments, or the plug-ins on the whole mix";
        if (!std::exchange(change.moves, {}).empty())
            warnings.emplace_back(fmt::format("its master does not get the limiter, as {}", unheard));
        if (raisedDb <= slightDb) return change;
        warnings.emplace_back(
            fmt::format("its master is {:.1f} dB lower than that of the mix, as {}, and raising it might clip them",
                        raisedDb, unheard));
        return {project.master};
    }
    constexpr double riskyDb = 3.0;
    if (raisedDb > riskyDb && std::ranges::any_of(song.session.tracks, &Track::isUncertain))
        warnings.emplace_back(fmt::format(
            "its master is {:.1f} dB higher; turn it down if what Poise cannot hear makes it clip", raisedDb));
    return change;
}

void warnOfFadersPastTheirEnd(const Changes& changes, const Project& project, Warnings& warnings) {
    for (const auto& [number, change] : changes) {
        const double excessDb = amplitudeToDb(highestFactorOf(change) / std::max(project.strips[number].headroom, 1.0));
        if (excessDb > slightDb)
            warnings.emplace_back(fmt::format(
                "the fader of {} is {:.1f} dB past the end of its usual range, so a DAW may play it that much quieter",
                number == project.master ? "the master" : '"' + project.strips[number].name + '"', excessDb));
    }
}

} // namespace

std::vector<FaderChange> faderChangesFor(const Project& project, const MixedSong& song, Warnings& warnings) {
    Changes changes = changesOfTracks(song);
    const double wantedFactor = dbToAmplitude(gainToProjectLevelDb(song.session, song.result.song));
    const double levelFactor = std::min(wantedFactor, headroomOf(changes, project));
    if (const double lowerDb = amplitudeToDb(wantedFactor / levelFactor); lowerDb > slightDb)
        warnings.emplace_back(
            fmt::format("a fader has reached its end, so the audio tracks are all a further {:.1f} dB lower{}", lowerDb,
                        playsInstruments(project) ? ", and the instruments are not" : ""));
    for (auto& entry : changes) entry.second.factor *= levelFactor;
    undoChangesOfFolders(changes, project, warnings);
    changes[project.master] = changeOfMaster(project, song, levelFactor, warnings);
    warnOfFadersPastTheirEnd(changes, project, warnings);

    std::vector<FaderChange> list;
    for (auto& entry : changes)
        if (std::abs(entry.second.factor - 1.0) > 1e-8 || !entry.second.moves.empty())
            list.push_back(std::move(entry.second));
    if (list.empty())
        warnings.emplace_back(playsInstruments(project) ? "no fader has changed; freeze or render the instruments in "
                                                          "the DAW, so that Poise can balance them too"
                                                        : "no fader has changed");
    return list;
}

} // namespace poise
