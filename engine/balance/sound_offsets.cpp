#include "engine/balance/sound_offsets.h"

#include <algorithm>

namespace poise {
namespace {

constexpr double mostRaiseLu = 4.5;
constexpr double mostCutLu = 6.0;

} // namespace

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

double staccatoOffsetLu(const Role& role, const Character& character) {
    constexpr std::array groups{Group::percussion, Group::guitar, Group::keys, Group::synth, Group::strings};
    const bool isDrum = role.name == "hand_drum" || role.name == "timpani";
    if (isDrum || std::ranges::count(groups, role.group) == 0) return 0.0;

    constexpr double luPerDb = 2.0;
    constexpr double heldOrStrummedDb = 1.5;
    return -std::clamp(luPerDb * (character.staccatoDb - heldOrStrummedDb), 0.0, mostCutLu);
}

} // namespace poise
