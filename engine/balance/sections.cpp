#include "engine/balance/sections.h"

#include "engine/analysis/drum_bleed.h"
#include "models/dsp/decibels.h"
#include "models/dsp/vector_ops.h"

namespace poise {
namespace {

struct Instruments {
    std::vector<Blend> blends;
    std::vector<double> shares;
};

Instruments blendInstruments(const TargetDraft& draft, const Indices& tracks) {
    Instruments instruments;
    for (const Indices& set : draft.instrumentsAmong(tracks)) {
        const auto share = draft.mixTemplate.sharesLu.find(draft.tracks[set.front()].role);
        instruments.blends.push_back(draft.inEqualParts(set));
        instruments.shares.push_back(share == draft.mixTemplate.sharesLu.end() ? 1.0 : dbToPower(share->second));
    }
    return instruments;
}

/// Effects and percussion have an ornament's target already, so each of their tracks counts as a main part there.
bool isOrnamental(std::span<const Group> groups) {
    return std::ranges::all_of(groups, [](Group each) { return each == Group::fx || each == Group::percussion; });
}

/// The frame powers of these tracks together, as planned.
std::vector<float> framesOf(const TargetDraft& draft, const Indices& tracks) {
    std::vector<float> sum;
    for (const std::size_t i : tracks) {
        const auto& frames = draft.song.tracks[i].framePowers;
        sum.resize(std::max(sum.size(), frames.size()));
        addScaled(frames, static_cast<float>(draft.powers[i] / draft.activity[i].power), sum.data());
    }
    return sum;
}

/// How far a tom must come down for the kick and snare to be well under their own microphones in it.
double excessBleedLu(const TargetDraft& draft, std::size_t tom) {
    constexpr double marginLu = 12.0; // The spill in three toms together is then 7 LU down.
    const auto withRole = [&draft](std::string_view name) {
        return draft.playing([name](const Role& role) { return role.name == name; });
    };
    std::vector sources{withRole("snare"), withRole("kick")};
    if (sources.front().empty()) sources.front() = withRole("overhead");

    double excessLu = 0.0;
    for (const Indices& source : sources)
        if (const auto ratio = drumBleedRatio(framesOf(draft, source), framesOf(draft, {tom})))
            excessLu = std::max(excessLu, powerToDb(*ratio) + marginLu);
    return excessLu;
}

} // namespace

void divideSection(TargetDraft& draft, std::span<const Group> groups, double targetLu) {
    const Indices members = draft.playingIn(groups);
    draft.blender.compare(members);
    const bool ornamental = isOrnamental(groups);
    const bool isLead = std::ranges::all_of(groups, isLeadGroup);

    const Instruments mains = blendInstruments(draft, ornamental ? members : draft.only(Part::main, members));
    const Blender::Crowding crowding = draft.blender.crowdingOf(mains.blends, mains.shares);
    for (std::size_t i = 0; i < mains.blends.size(); ++i) {
        // In a thin passage an instrument makes up only half, in dB, for those that rest. A singer makes up all.
        const double own = crowding.whileEachPlays[i];
        const double among = isLead ? own : std::sqrt(own * std::max(own, crowding.full));
        draft.place(mains.blends[i], dbToPower(targetLu) * mains.shares[i] / among);
    }
    if (ornamental) return;

    // The others stand where they would beside the main parts, whether or not those are playing.
    const double powerOfShare = dbToPower(targetLu) / (isLead ? 1.0 : std::sqrt(crowding.usual * crowding.full));
    const Instruments accents = blendInstruments(draft, draft.only(Part::accent, members));
    for (std::size_t i = 0; i < accents.blends.size(); ++i)
        draft.place(accents.blends[i], powerOfShare * accents.shares[i]);

    constexpr double highestOrnamentShareLu = -6.0;
    const Instruments ornaments = blendInstruments(draft, draft.only(Part::ornament, members));
    const auto atOnce = draft.blender.crowdingOf(ornaments.blends, std::vector(ornaments.blends.size(), 1.0));
    for (std::size_t i = 0; i < ornaments.blends.size(); ++i)
        draft.place(ornaments.blends[i], powerOfShare *
                                             std::min(ornaments.shares[i], dbToPower(highestOrnamentShareLu)) /
                                             atOnce.whileEachPlays[i]);
}

Indices holdBackToms(TargetDraft& draft) {
    Indices heldBack;
    for (const std::size_t tom : draft.playing([](const Role& role) { return role.name == "tom"; })) {
        const double excessLu = excessBleedLu(draft, tom);
        draft.shift({tom}, -excessLu);
        if (excessLu > 0.0) heldBack.push_back(tom);
    }
    return heldBack;
}

void levelSection(TargetDraft& draft, std::span<const Group> groups, double targetLu) {
    const Indices members = draft.playingIn(groups);
    if (isOrnamental(groups) && !members.empty())
        draft.shift(members, targetLu - powerToDb(draft.blender.powerOf(draft.asPlanned(members))));
    else if (!draft.only(Part::main, members).empty())
        draft.shift(members, targetLu - draft.loudnessLu(members));
}

} // namespace poise
