#pragma once

#include "app/studio/song.h"
#include "app/ui/bar.h"

/// The three panels under a song's strips.
namespace poise::ui {

/// A titled box below the strips of a song.
class Panel : public juce::Component, public juce::SettableTooltipClient {
public:
    Panel(Component& parent, Song& shown, const juce::String& title, const juce::String& tip);

protected:
    /// Draws the card and its title, and returns the room that is left.
    Area paintFrame(juce::Graphics& g, const juce::String& note);

    Song& song;
};

/// The panel that shows what masks the chosen track, and what that track masks.
class MaskingPanel final : public Panel {
public:
    MaskingPanel(Component& parent, Song& shown);
    void refresh();

private:
    struct Line {
        juce::String name, band;
        Group group;
        double share;
        bool operator==(const Line&) const = default;
    };

    void paint(juce::Graphics& g) override;
    static void paintLines(juce::Graphics& g, Area area, const char* heading, const std::vector<Line>& lines);

    juce::String note_;
    std::array<std::vector<Line>, 2> lines_;
};

/// The chosen track's specific loudness, the left ear above the line and the right below.
class PatternPanel final : public Panel {
public:
    PatternPanel(Component& parent, Song& shown);

private:
    void paint(juce::Graphics& g) override;

    float topSonesPerCam_ = 0.5F;
};

/// The panel that shows the master and the meters, and sets the loudness to aim for.
class MasterPanel final : public Panel {
public:
    MasterPanel(Component& parent, Song& shown);
    void refresh();

private:
    void paint(juce::Graphics& g) override;
    void resized() override;

    Bar loudness_;
};

} // namespace poise::ui
