#pragma once

#include "app/strips/strips.h"
#include "app/ui/theme.h"

/// What the rows of tracks and the rows of groups have in common.
namespace poise::ui {

/// Strips of files show the song; those of a stage show what their faders have lately done.
enum class Venue { song, stage };

/// Where the parts of a strip lie, and the headings above them.
struct Columns {
    Columns(Area row, Venue venue);

    Area name, role, switches, target, fader, nudge, pan, meter, lane;
};

struct SwitchLook {
    const char *letter, *name, *tip;
    juce::Colour colour;
};

SwitchLook lookOf(Switch which);
juce::Colour colourOf(Group group);

/// Scrolls its list just far enough to show the whole row.
void scrollTo(const juce::Component& row);

} // namespace poise::ui
