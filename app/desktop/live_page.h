#pragma once

#include "app/desktop/drawers/drawer_row.h"
#include "app/ui/strip_list.h"

namespace poise::ui {

/// A stage: its device and inputs, the sound check, and the show.
class LivePage final : public juce::Component {
public:
    /// Both must outlive it.
    LivePage(Stage& stage, Prompts& prompts);

    void refresh();
    bool obey(const juce::KeyPress& key);

private:
    void paint(juce::Graphics& g) override;
    void resized() override;
    void visibilityChanged() override;
    void showSetUp();
    void showStatus();
    juce::String advice() const;

    Stage& stage_;
    Choice device_;
    Entry inputs_, outputs_;
    Choice mode_, template_;
    Key start_;
    StripList strips_;
    DrawerRow drawers_;
    Key check_;
    Bar master_;
    Key hold_, bypass_, freeze_;
    Area statusArea_;
    std::array<juce::String, 2> status_;
    bool troubled_ = false;
};

} // namespace poise::ui
