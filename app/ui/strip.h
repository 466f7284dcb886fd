#pragma once

#include "app/strips/strips.h"
#include "app/ui/controls.h"

#include <deque>

namespace poise::ui {

/// Strips of files show the song; those of a stage show what their faders have lately done.
enum class Venue { song, stage };

/// Where the parts of a strip lie, and the headings above them.
struct Columns {
    Columns(Area row, Venue venue);

    Area name, role, switches, target, fader, pan, meter, lane;
};

/// Such as "Lead vocal".
juce::String roleText(const Role& role);

/// One track: a row of controls and a lane.
class Strip final : public juce::Component {
public:
    static constexpr int height = 32;

    /// `select` is called when it is clicked or takes the keyboard.
    Strip(StripSource& source, Venue venue, std::function<void()> select);

    void show(std::size_t track, StripState state, bool selected);
    const StripState& state() const noexcept { return state_; }

    void nudgeTarget(int steps) { target_.nudge(steps); }

    /// Returns whether it has such a switch.
    bool press(Switch which);

private:
    void paint(juce::Graphics& g) override;
    void paintMeter(juce::Graphics& g, Area area) const;
    void paintOutline(juce::Graphics& g, Area area) const;
    void paintTrace(juce::Graphics& g, Area area) const;
    void resized() override;
    void mouseDown(const juce::MouseEvent&) override { select_(); }
    void focusOfChildComponentChanged(FocusChangeType) override;
    void nameControls();
    void chooseRole();

    StripSource& source_;
    Venue venue_;
    std::function<void()> select_;
    std::size_t track_ = 0, refreshes_ = 0;
    StripState state_;
    bool selected_ = false;
    std::vector<float> outline_;
    std::deque<float> trace_; ///< The gain in dB, the newest last.

    Entry name_;
    Key role_;
    std::map<Switch, Key> switches_;
    Bar target_, fader_, pan_;
};

} // namespace poise::ui
