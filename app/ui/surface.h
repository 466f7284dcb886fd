#pragma once

#include "app/ui/theme.h"

namespace poise::ui {

/// What fills a window: it brings the theme and tooltips, rings the control that has the keyboard, and keeps time.
class Surface : public juce::Component, private juce::Timer {
public:
    Surface();
    ~Surface() override;

    /// Called 30 times a second, to bring the controls up to date.
    virtual void refresh() = 0;

    /// Shows a tip under a control at once, wherever the mouse is.
    void showTip(const Component& control, const juce::String& text) {
        tips_.displayTip(control.getScreenBounds().getCentre(), text);
    }
    void hideTip() { tips_.hideTip(); }

    void paint(juce::Graphics& g) override { g.fillAll(colours::window); }

private:
    void timerCallback() override;
    void paintOverChildren(juce::Graphics& g) override;
    void mouseDown(const juce::MouseEvent& event) override;

    juce::SharedResourcePointer<Theme> theme_;
    juce::TooltipWindow tips_{this, 600};
    Area ring_;
};

} // namespace poise::ui
