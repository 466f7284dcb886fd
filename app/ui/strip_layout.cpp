#include "app/ui/strip_layout.h"

#include "engine/roles/group_looks.h"

namespace poise::ui {

Columns::Columns(Area row, Venue venue) {
    const int spare = std::clamp(row.getWidth() - 1000, 0, 900);
    const auto take = [&row](int width) { return row.removeFromLeft(width + 8).withTrimmedRight(8); };
    row.removeFromLeft(12);
    name = take(118 + spare / 7);
    role = take(128);
    switches = take(venue == Venue::song ? 104 : 148);
    target = take(138 + spare / 10).withTrimmedRight(8);
    fader = take(162 + spare / 7).withTrimmedRight(10);
    if (venue == Venue::song) nudge = take(34).translated(-8, 0);
    pan = take(84).withWidth(98);
    meter = take(venue == Venue::song ? 52 : 84);
    lane = row.withTrimmedRight(6);
}

SwitchLook lookOf(Switch which) {
    switch (which) {
    case Switch::mute: return {"M", "Mute", "Mute. No other fader moves (M)", colours::bad};
    case Switch::solo: return {"S", "Solo", "Solo, for listening only (S)", colours::warning};
    case Switch::delimit: return {"D", "De-limit", "De-limit: give a squashed track its peaks back (D)", colours::ice};
    case Switch::lock: return {"L", "Lock", "Lock the fader; the rest are solved around it (K)", colours::accent};
    case Switch::automatic: return {"Auto", "Auto", "Poise rides this fader (A)", colours::good};
    case Switch::manual: return {"Man", "Manual", "Manual: this fader is yours (H)", colours::accent};
    default: return {"Frz", "Freeze", "Freeze this fader where it is (F)", colours::ice};
    }
}

juce::Colour colourOf(Group group) {
    return juce::Colour(0xFF000000U | poise::lookOf(group).colour);
}

void scrollTo(const juce::Component& row) {
    auto* list = row.findParentComponentOfClass<juce::Viewport>();
    if (list == nullptr) return;
    list->setViewPosition(
        0, std::min(std::max(list->getViewPositionY(), row.getBottom() - list->getHeight()), row.getY()));
}

} // namespace poise::ui
