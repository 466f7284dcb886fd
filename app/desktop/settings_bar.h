#pragma once

#include "app/studio/song.h"
#include "app/ui/bar.h"
#include "app/ui/controls.h"

namespace poise::ui {

std::vector<std::string> modelChoices();

/// The row of settings by which the whole song is balanced.
class SettingsBar final : public juce::Component {
public:
    /// The song must outlive it.
    SettingsBar(Song& song, std::function<void()> browseForTemplate);

    void refresh();

private:
    void paint(juce::Graphics& g) override;
    void resized() override;
    void chooseFocus();
    void showFocus();

    Song& song_;
    Choice model_, template_, mode_;
    Bar amount_;
    Key autoAmount_;
    Choice focus_;
    Key spread_, finish_;
    std::vector<std::string> focusTracks_; ///< The names of those that `focus_` offers.
};

} // namespace poise::ui
