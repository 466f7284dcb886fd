#include "engine/balance/targets.h"

#include "engine/balance/sections.h"
#include "engine/balance/sound_offsets.h"
#include "models/dsp/decibels.h"

namespace poise {
namespace {

bool isAccompaniment(Group group) {
    return !isLeadGroup(group) && group != Group::drums && group != Group::bass;
}

void limitAccompaniment(TargetDraft& draft, double limitLu) {
    const Indices members =
        draft.playing([&draft](const Role& role) { return isAccompaniment(role.group) && !draft.isWholeBand(role); });
    if (!members.empty()) draft.shift(members, std::min(0.0, limitLu - draft.loudnessLu(members)));
}

/// A backing track stands for the whole band. Behind a singer, it gives way to the drums and bass that the song has
/// as tracks of their own, down to a third of its power.
void placeBackingTracks(TargetDraft& draft, double targetLu, bool hasSinger) {
    const Indices backing = draft.playing([](const Role& role) { return role.isBackingTrack(); });
    if (backing.empty()) return;
    const Indices rhythmSection = draft.withoutOrnaments(draft.playingIn(std::array{Group::drums, Group::bass}));
    draft.blender.compare(backing);
    const Blend band = draft.inEqualParts(backing);
    const double takenPower =
        hasSinger && !rhythmSection.empty() ? draft.blender.powerDuring(draft.asPlanned(rhythmSection), band) : 0.0;
    draft.place(band, std::max(dbToPower(targetLu) - takenPower, dbToPower(targetLu) / 3.0));
}

/// A fixed target leaves a singer further out in front of a trio than of a big band.
void placeSingers(TargetDraft& draft, const Indices& singers, const MixTemplate::Range& range) {
    const Indices everyone = draft.withoutOrnaments(draft.playing([](const Role&) { return true; }));
    if (everyone.size() == singers.size()) return;

    // The singers are part of the mix, so each move closes only some of the gap. Against a lone shaker the gap
    // would close only by making them equals, hence the limit.
    constexpr double mostShiftLu = 3.0;
    constexpr int rounds = 6;
    double shiftedLu = 0.0;
    for (int round = 0; round < rounds; ++round) {
        const Blend voice = draft.asPlanned(singers);
        const double voicePower = draft.blender.powerOf(voice);
        const double inSongLu = powerToDb(voicePower / draft.blender.powerOf(draft.asPlanned(everyone)));
        const double whileSingingLu =
            powerToDb(voicePower / draft.blender.powerDuring(draft.asPlanned(everyone), voice));
        // Long quiet passages elsewhere in the song are no reason to sink the singer into the chorus.
        const double roomToFallLu = std::max(0.0, whileSingingLu - range.lowestLu);
        const double gapLu = std::max(std::clamp(inSongLu, range.lowestLu, range.highestLu) - inSongLu, -roomToFallLu);
        const double stepLu = std::clamp(gapLu, -mostShiftLu - shiftedLu, mostShiftLu - shiftedLu);
        if (stepLu == 0.0) break;
        draft.shift(singers, stepLu);
        shiftedLu += stepLu;
    }
}

void placeMusicWithTalkers(TargetDraft& draft, double BySinger::*choose) {
    double talkersLu = draft.mixTemplate.eachOtherTrackLu;
    for (const auto& section : draft.mixTemplate.sections)
        if (std::ranges::count(section.groups, Group::speech) > 0) talkersLu = section.targetLu.*choose;
    for (const std::size_t i : draft.playing([](const Role& role) { return role.isMusic(); }))
        draft.powers[i] = dbToPower(talkersLu);
}

std::vector<Target> targetsOf(const TargetDraft& draft, const Indices& heldBack) {
    std::vector<Target> all(draft.tracks.size());
    std::map<Group, Indices> groups;
    for (const std::size_t i : draft.playing([](const Role&) { return true; }))
        groups[draft.tracks[i].role->group].push_back(i);
    for (const auto& [group, members] : groups) {
        const double groupLu = draft.loudnessLu(members);
        for (const std::size_t i : members)
            all[i] = {.lu = powerToDb(draft.powers[i]),
                      .heldBackForBleed = std::ranges::count(heldBack, i) > 0,
                      .isOrnament = draft.parts[i] == Part::ornament,
                      .isAccent = draft.parts[i] == Part::accent,
                      .groupLu = groupLu};
    }
    for (std::size_t i = 0; i < all.size(); ++i) all[i].isReturn = draft.parts[i] == Part::effectReturn;
    return all;
}

} // namespace

std::vector<Target> planTargets(std::span<const Track> tracks, const MixTemplate& mixTemplate, const SongFeatures& song,
                                std::span<const Activity> activity, MixMode mode) {
    TargetDraft draft(tracks, mixTemplate, song, activity);
    const Indices singers = draft.playing([](const Role& role) { return role.group == Group::leadVocal; });
    const auto choose = singers.empty() ? &BySinger::withoutSinger : &BySinger::withSinger;

    for (const auto& section : mixTemplate.sections) divideSection(draft, section.groups, section.targetLu.*choose);
    const Indices heldBack = holdBackToms(draft);
    for (const auto& section : mixTemplate.sections) levelSection(draft, section.groups, section.targetLu.*choose);
    if (mixTemplate.adjustsBySound) adjustBySound(draft);
    limitAccompaniment(draft, mixTemplate.accompanimentLimitLu.*choose);
    if (mixTemplate.backingTrackLu) placeBackingTracks(draft, *mixTemplate.backingTrackLu, !singers.empty());
    if (mixTemplate.singerInMix && !singers.empty()) placeSingers(draft, singers, *mixTemplate.singerInMix);
    if (mode == MixMode::speech) placeMusicWithTalkers(draft, choose);
    return targetsOf(draft, heldBack);
}

} // namespace poise
