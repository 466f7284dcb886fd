#include "engine/balance/sound_offsets.h"

#include "engine/analysis/character.h"

namespace poise {
namespace {

constexpr double mostRaiseLu = 4.5;
constexpr double mostCutLu = 6.0;

/// Sub-bass is set higher on the meter than other sounds of its kind, and hiss lower.
double lowEndOffsetLu(Group group, const Character& character) {
    constexpr double luPerDb = 1.5;
    const auto offsetFrom = [&character](double usualDb, double lowestLu) {
        return std::clamp(luPerDb * (character.lowEndDb - usualDb), lowestLu, mostRaiseLu);
    };
    switch (group) {
    case Group::drums: return offsetFrom(1.0, -mostCutLu);
    case Group::bass: return offsetFrom(2.5, 0.0); // A bright bass is still the bass.
    case Group::fx: return offsetFrom(0.0, -mostCutLu);
    default: return 0.0;
    }
}

/// Short notes with gaps between them, such as claps or a guitar's off-beat chords, are heard by their peaks, and so
/// are set lower on the meter than held ones. The targets of voices, bass and drums allow for that already.
double staccatoOffsetLu(const Role& role, const Character& character) {
    constexpr std::array groups{Group::percussion, Group::guitar, Group::keys, Group::synth, Group::strings};
    const bool isDrum = role.name == "hand_drum" || role.name == "timpani";
    if (isDrum || std::ranges::count(groups, role.group) == 0) return 0.0;

    constexpr double luPerDb = 2.0;
    constexpr double heldOrStrummedDb = 1.5;
    return -std::clamp(luPerDb * (character.staccatoDb - heldOrStrummedDb), 0.0, mostCutLu);
}

/// The mean over an instrument's tracks, so that its microphones stay in equal parts.
double offsetOfInstrumentLu(const TargetDraft& draft, const Indices& instrument) {
    double sumLu = 0.0;
    for (const std::size_t i : instrument) {
        const Role& role = *draft.tracks[i].role;
        if (const auto character = characterOf(draft.song.tracks[i], draft.activity[i]))
            sumLu += lowEndOffsetLu(role.group, *character) + staccatoOffsetLu(role, *character);
    }
    return sumLu / static_cast<double>(instrument.size());
}

/// The pieces of a kit keep their shares. Only what is a beat by itself moves: a loop, or a kick with no kit.
void adjustBeats(TargetDraft& draft) {
    const Indices mains = draft.only(Part::main, draft.playingIn(std::array{Group::drums}));
    const auto isKick = [&draft](std::size_t i) { return draft.tracks[i].role->name == "kick"; };
    Indices restOfKit = mains;
    std::erase_if(restOfKit, isKick);
    const auto playsAlone = [&](const Indices& kick) {
        return restOfKit.empty() || draft.blender.overlap(draft.asPlanned(kick), draft.asPlanned(restOfKit)) < 0.5;
    };

    std::vector<std::pair<Indices, double>> beats;
    double fullestLu = -mostCutLu;
    for (const Indices& instrument : draft.instrumentsAmong(mains)) {
        const bool kick = isKick(instrument.front());
        if (kick ? playsAlone(instrument) : !draft.tracks[instrument.front()].role->isKitPiece())
            fullestLu =
                std::max(fullestLu, beats.emplace_back(instrument, offsetOfInstrumentLu(draft, instrument)).second);
        else if (kick)
            fullestLu = std::max(fullestLu, 0.0);
    }
    // A beat with no low end is lowered only beside one that has it.
    for (const auto& [instrument, offsetLu] : beats) draft.shift(instrument, offsetLu - std::min(0.0, fullestLu));
}

} // namespace

void adjustBySound(TargetDraft& draft) {
    const Indices others = draft.playing([](const Role& role) { return role.group != Group::drums; });
    for (const Indices& instrument : draft.instrumentsAmong(others))
        draft.shift(instrument, offsetOfInstrumentLu(draft, instrument));
    adjustBeats(draft);
}

} // namespace poise
