#pragma once

#include "app/ui/bar.h"
#include "app/ui/controls.h"
#include "app/ui/strip_layout.h"

namespace poise::ui {

/// The row above a group's strips: it folds them away, and has the group's mute, solo, target and fader.
class GroupStrip final : public juce::Component, public juce::SettableTooltipClient {
public:
    static constexpr int height = 28;

    /// With no group it heads the tracks that are left out, and only folds. `pick` is called for a click beside its
    /// controls.
    GroupStrip(StripSource& source, std::optional<Group> group, std::function<void()> fold, std::function<void()> pick);

    void show(const GroupState& state);
    void showFolded(bool folded, std::size_t tracks);

private:
    void paint(juce::Graphics& g) override;
    void resized() override;
    void mouseDown(const juce::MouseEvent&) override { pick_(); }
    void focusOfChildComponentChanged(FocusChangeType) override;

    Group group_;
    juce::String name_;
    std::function<void()> pick_;
    Key fold_, mute_, solo_;
    Bar target_, fader_;
};

} // namespace poise::ui
