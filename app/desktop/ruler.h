#pragma once

#include "app/studio/transport.h"
#include "app/ui/controls.h"

namespace poise::ui {

/// The time ruler, which lies over the lanes and shows the loop and the playhead. A click seeks, and a drag marks a
/// loop.
class Ruler final : public juce::Component, public juce::SettableTooltipClient {
public:
    Ruler(Component& parent, Transport& transport);

    void refresh();

    /// Left and right move by 5 s, Home goes to the start, and [ and ] set the ends of the loop.
    bool keyPressed(const juce::KeyPress& key) override;

private:
    void paint(juce::Graphics& g) override;
    void mouseDrag(const juce::MouseEvent& event) override;
    void mouseUp(const juce::MouseEvent& event) override;
    int xOf(double seconds) const;
    double secondsAt(int x) const { return transport_.length() * x / std::max(1, getWidth()); }

    Transport& transport_;
    int playheadX_ = 0;
    juce::Range<int> loopXs_;
    std::optional<juce::Range<int>> dragged_;
    double length_ = 0.0;
};

} // namespace poise::ui
