#include "engine/session/session.h"

#include "engine/io/archive.h"
#include "engine/roles/suggestions.h"
#include "engine/session/selection.h"
#include "engine/support/checksum.h"
#include "engine/support/errors.h"
#include "engine/support/text.h"
#include "models/dsp/decibels.h"

#include <fmt/format.h>

namespace poise {
namespace {

std::string keyText(const Alignment& alignment) {
    return fmt::format("align {:d} {:.4f}\n", alignment.inverted, alignment.delayMs);
}

std::string highPassKeyText(double hz) {
    return fmt::format("high-pass {:.4f}\n", hz);
}

} // namespace

double Track::gainBeforeNudgeDb() const noexcept {
    return nudgeDb == 0.0 ? gainDb : roundToFaderStep(gainDb - nudgeDb);
}

std::vector<std::filesystem::path> filesOnDisk(const Track& track) {
    std::vector<std::filesystem::path> files;
    std::ranges::transform(track.source.files(), std::back_inserter(files), fileOnDisk);
    if (const auto& weights = track.processing.delimiter; weights && !weights->empty()) files.push_back(*weights);
    return files;
}

void Session::arrange() {
    tracks.insert(tracks.end(), leftOut.begin(), leftOut.end());
    std::ranges::sort(tracks, naturalLess, &Track::name);
    const auto isLeftOut = [](const Track& each) { return each.role->leftOut; };
    leftOut.clear();
    std::ranges::copy_if(tracks, std::back_inserter(leftOut), isLeftOut);
    std::erase_if(tracks, isLeftOut);
}

Track& Session::track(std::string_view name) {
    const auto found = tracksNamed(*this, name);
    std::vector<std::string> names;
    for (auto* list : {&tracks, &leftOut}) {
        for (Track& each : *list) {
            if (found.size() == 1 && found.front() == &each) return each;
            names.push_back(each.name);
        }
    }
    throw UsageError(unknownName("track", name, names));
}

void Session::setRole(std::string_view trackName, const std::string& roleName) {
    const Role* role = findRole(asciiLower(roleName));
    if (!role) throw UsageError(unknownRole(roleName));
    Track& chosen = track(trackName);
    chosen.role = role;
    chosen.roleIsGuess = chosen.mayBeSum = chosen.mayBeMusic = false;
    chosen.sumOf.clear();
}

void Session::setTarget(std::string_view trackName, double lu) {
    Track& chosen = track(trackName);
    chosen.targetLu = lu;
    chosen.locked = false;
}

std::vector<std::filesystem::path> Session::files() const {
    std::vector<std::filesystem::path> all;
    for (const auto* list : {&tracks, &leftOut})
        for (const Track& each : *list) std::ranges::move(filesOnDisk(each), std::back_inserter(all));
    return all;
}

std::string Session::balanceKey() const {
    // Saved sessions hold this. A setting that is added later must enter it only when it is not at its default.
    std::string settings = fmt::format("{}\n{}\n{:.4f}\n", model.info->name, mixTemplate.json, amount);
    if (model.listening != Listening{})
        settings +=
            fmt::format("listening {:.4f} {}\n", model.listening.fullScaleSineDbSpl, fieldName(model.listening.field));
    settings += filterText(model.listening.filter);
    if (model.chosenDescriptor) settings += fmt::format("global {}\n", descriptorName(*model.chosenDescriptor));
    if (mode == MixMode::speech) settings += "speech\n";
    if (!focus.empty()) settings += fmt::format("focus {}\n", focus);
    if (mono) settings += "mono\n";
    if (autoAmount) settings += "amount auto\n";
    for (const auto& [group, lu] : groupTargetsLu) settings += fmt::format("group {} {:.4f}\n", groupName(group), lu);
    for (const Track& each : tracks) {
        const std::string target = each.targetLu ? fmt::format("{:.4f}", *each.targetLu) : "";
        settings += fmt::format("{}\n{}\n{}\n", each.name, each.role->name, target);
        if (each.processing.delimiter)
            settings += fmt::format("delimit {}\n", each.processing.delimiter->filename().string());
        if (each.processing.alignment != Alignment{}) settings += keyText(each.processing.alignment);
        if (each.processing.highPassHz != 0.0) settings += highPassKeyText(each.processing.highPassHz);
        if (each.locked) settings += fmt::format("locked {:.4f}\n", each.gainBeforeNudgeDb());
    }
    return fmt::format("{:016x}", checksum(settings));
}

std::string Session::processingKey() const {
    if (!finishing.aligns && !finishing.highPasses) return "";
    std::string settings =
        fmt::format("{:d} {:d} {:d}\n", finishing.aligns, finishing.highPasses, mode == MixMode::speech);
    if (finishing.highPasses) settings += mixTemplate.json;
    for (const Track& each : tracks) {
        settings += fmt::format("{}\n{}\n", each.name, each.role->name);
        if (each.alignmentIsGiven) settings += keyText(each.processing.alignment);
        if (each.highPassIsGiven) settings += highPassKeyText(each.processing.highPassHz);
    }
    return fmt::format("{:016x}", checksum(settings));
}

double Session::ceilingDbtp() const noexcept {
    return mode == MixMode::fixed && !finishing.limits ? Riding{}.ceilingDbfs : riding.ceilingDbfs;
}

void requireTracks(const Session& session) {
    if (!session.tracks.empty()) return;
    std::vector<std::string> names;
    for (const Track& track : session.leftOut) names.push_back('"' + track.name + '"');
    throw InputError(fmt::format(
        "there is nothing to mix: every track is left out by its role ({}); give one another with --role TRACK=ROLE",
        fmt::join(names, ", ")));
}

Warnings warningsAboutRoles(const Session& session) {
    Warnings warnings;
    for (const Track& track : session.leftOut) {
        if (track.sumOf.empty() || track.role->name != "mix")
            warnings.emplace_back(fmt::format("\"{}\" is left out, as its role is {}", track.name, track.role->name),
                                  "give it another with --role to mix it");
        else
            warnings.emplace_back(
                fmt::format("\"{}\" is left out, as it is the sum of {}", track.name, quotedList(track.sumOf)),
                "give it a role with --role to mix it");
    }
    std::vector<std::string> guesses;
    std::vector<std::string> unknown;
    for (const Track& track : session.tracks) {
        if (track.roleIsGuess) guesses.push_back(fmt::format("\"{}\" as {}", track.name, track.role->name));
        if (track.role->name == "other") unknown.push_back('"' + track.name + '"');
    }
    if (!guesses.empty())
        warnings.emplace_back(fmt::format("guessed from the sound: {}", fmt::join(guesses, ", ")),
                              "correct any with --role TRACK=ROLE");
    if (!unknown.empty())
        warnings.emplace_back(fmt::format("no role is known for {}, taken as other", fmt::join(unknown, ", ")),
                              "set one with --role TRACK=ROLE");
    return warnings;
}

bool haveSameAudio(std::span<const Track> a, std::span<const Track> b) {
    return std::ranges::equal(a, b, [](const Track& one, const Track& other) {
        return one.name == other.name && one.source == other.source && one.processing == other.processing;
    });
}

std::vector<const Role*> rolesOf(std::span<const Track> tracks) {
    std::vector<const Role*> roles;
    for (const Track& track : tracks) roles.push_back(track.role);
    return roles;
}

std::vector<std::size_t> sourcesOfReturn(std::span<const Track> tracks, std::size_t track) {
    std::vector<std::size_t> sources;
    for (const std::string& name : tracks[track].follows)
        if (const auto found = std::ranges::find(tracks, name, &Track::name);
            found != tracks.end() &&
            found->follows.empty()) // Returns that were made to follow each other would run away.
            sources.push_back(static_cast<std::size_t>(found - tracks.begin()));
    const auto isPulledDown = [tracks](std::size_t i) { return tracks[i].locked && tracks[i].gainDb <= -90.0; };
    if (!std::ranges::all_of(sources, isPulledDown)) std::erase_if(sources, isPulledDown);
    return sources;
}

std::vector<NameReading> readNamesOf(std::span<const Track> tracks) {
    std::vector<std::string> names;
    for (const Track& each : tracks) names.push_back(each.name);
    return readTrackNames(names);
}

std::string_view bitsName(PcmFormat samples) noexcept {
    switch (samples) {
    case PcmFormat::int16: return "16";
    case PcmFormat::int24: return "24";
    case PcmFormat::int32: return "32";
    default: return "float";
    }
}

std::optional<PcmFormat> findBits(std::string_view name) noexcept {
    for (const PcmFormat samples : {PcmFormat::int16, PcmFormat::int24, PcmFormat::float32})
        if (name == bitsName(samples)) return samples;
    return std::nullopt;
}

} // namespace poise
