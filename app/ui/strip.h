#pragma once

#include "app/ui/bar.h"
#include "app/ui/controls.h"
#include "app/ui/strip_layout.h"

#include <deque>

namespace poise::ui {

/// Such as "Lead vocal".
juce::String roleText(const Role& role);

/// One track: a row of controls and a lane.
class Strip final : public juce::Component, public juce::SettableTooltipClient {
public:
    static constexpr int height = 32;

    /// How the user has come to a strip: by one of its controls, or by a click beside them, plain or with Ctrl or
    /// Shift.
    enum class Pick { control, only, toggle, range };

    enum class Highlight { none, selected, current };

    /// `pick` is called when it is clicked or takes the keyboard.
    Strip(StripSource& source, Venue venue, std::function<void(Pick)> pick);

    void show(std::size_t track, StripState state, Highlight highlight);
    const StripState& state() const noexcept { return state_; }

    void nudgeTarget(int steps) { target_.nudge(steps); }

    /// Returns whether it has such a switch.
    bool press(Switch which);

    /// Opens the field for its target, fader or pan. Returns whether it could.
    bool startTyping(Bar::Kind kind);

private:
    /// A component that listened to its own children would hear each click on itself twice.
    struct ClickListener final : juce::MouseListener {
        explicit ClickListener(Strip& owner) : strip(owner) {}
        void mouseDown(const juce::MouseEvent& event) override;
        Strip& strip;
    };

    void paint(juce::Graphics& g) override;
    void paintNotes(juce::Graphics& g, const Columns& columns) const;
    void paintMeter(juce::Graphics& g, Area area) const;
    void paintOutline(juce::Graphics& g, Area area) const;
    void paintTrace(juce::Graphics& g, Area area) const;
    void resized() override;
    void focusOfChildComponentChanged(FocusChangeType) override;
    void showControls();
    void nameControls();
    void chooseRole();

    StripSource& source_;
    Venue venue_;
    std::function<void(Pick)> pick_;
    ClickListener clicks_{*this};
    std::size_t track_ = 0, refreshes_ = 0;
    StripState state_;
    Highlight highlight_ = Highlight::none;
    std::vector<float> outline_;
    std::deque<float> trace_; ///< The gain in dB, the newest last.

    Entry name_;
    Key role_;
    std::map<Switch, Key> switches_;
    Bar target_, fader_, pan_;
};

} // namespace poise::ui
