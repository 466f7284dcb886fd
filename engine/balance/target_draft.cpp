#include "engine/balance/target_draft.h"

#include "engine/support/clusters.h"
#include "models/dsp/decibels.h"

namespace poise {

TargetDraft::TargetDraft(std::span<const Track> allTracks, const MixTemplate& chosenTemplate,
                         const SongFeatures& features, std::span<const Activity> activityOfTracks)
    : tracks(allTracks), mixTemplate(chosenTemplate), song(features), activity(activityOfTracks),
      blender(song, activity), parts(findParts(tracks, activity, blender)),
      powers(tracks.size(), dbToPower(mixTemplate.eachOtherTrackLu)), names_(readNamesOf(tracks)) {}

Indices TargetDraft::playingIn(std::span<const Group> groups) const {
    return playing([&](const Role& role) { return std::ranges::count(groups, role.group) > 0 && !isWholeBand(role); });
}

Indices TargetDraft::only(Part part, Indices among) const {
    std::erase_if(among, [&](std::size_t i) { return parts[i] != part; });
    return among;
}

Indices TargetDraft::withoutOrnaments(Indices among) const {
    std::erase_if(among, [this](std::size_t i) { return parts[i] == Part::ornament; });
    return among;
}

Blend TargetDraft::asPlanned(const Indices& some) const {
    Blend blend;
    for (const std::size_t i : some) blend.members.push_back({i, powers[i]});
    return blend;
}

void TargetDraft::place(const Blend& blend, double power) {
    for (const Blend::Member& member : blend.members) powers[member.track] = member.power * power;
}

void TargetDraft::shift(const Indices& some, double lu) {
    for (const std::size_t i : some) powers[i] *= dbToPower(lu);
}

double TargetDraft::loudnessLu(const Indices& some) const {
    const Indices mains = only(Part::main, some);
    const Indices counted = withoutOrnaments(some);
    if (mains.empty() || mains == counted)
        return powerToDb(blender.powerOf(asPlanned(counted.empty() ? some : counted)));
    return powerToDb(blender.powerDuring(asPlanned(counted), asPlanned(mains)));
}

bool TargetDraft::sameInstrument(std::size_t a, std::size_t b) const {
    const Role& role = *tracks[a].role;
    if (&role != tracks[b].role) return false;
    if (role.isKitPiece()) return true;
    constexpr double oneSource = 0.7;
    // "03 Gtr" and "04 Gtr" are two parts. Two microphones would have names that say which is which.
    const auto unnumbered = [this](std::size_t i) {
        const std::string_view name = tracks[i].name;
        return name.substr(std::min(name.size(), name.find_first_not_of("0123456789")));
    };
    const bool namedAsOne = names_[a].instrument == names_[b].instrument && unnumbered(a) != unnumbered(b);
    return namedAsOne || std::abs(blender.correlationOf(a, b)) >= oneSource;
}

std::vector<Indices> TargetDraft::instrumentsAmong(const Indices& among) const {
    return cluster(among, [this](std::size_t a, std::size_t b) { return sameInstrument(a, b); });
}

Blend TargetDraft::inEqualParts(const Indices& some) const {
    std::vector<Blend> each;
    for (const std::size_t i : some) each.push_back({{{i, 1.0}}});
    return blender.combine(each);
}

} // namespace poise
