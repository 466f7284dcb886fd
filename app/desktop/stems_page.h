#pragma once

#include "app/desktop/panels.h"
#include "app/desktop/ruler.h"
#include "app/desktop/settings_bar.h"
#include "app/ui/strip_list.h"

namespace poise::ui {

/// An open song: the transport and settings, the strips, and the panels.
class StemsPage final : public juce::Component {
public:
    /// `attempt` runs what may fail, and tells the user if it does.
    StemsPage(std::shared_ptr<Song> song, std::function<void(const std::function<void()>&)> attempt,
              std::function<void()> browseForTemplate);

    const Song* song() const noexcept { return song_.get(); }
    void refresh();
    bool obey(const juce::KeyPress& key);

private:
    void paint(juce::Graphics& g) override;
    void resized() override;
    void togglePlaying();
    void toggleLoop();
    void hear(Version version);

    std::shared_ptr<Song> song_;
    std::function<void(const std::function<void()>&)> attempt_;
    Key play_, loop_, before_, mix_, other_;
    Choice otherModel_;
    SettingsBar settings_;
    StripList strips_;
    Ruler ruler_;
    MaskingPanel masking_;
    PatternPanel pattern_;
    MasterPanel master_;
    Area clockArea_;
    juce::String clock_;
    std::tuple<const SolvedMix*, bool, bool> drawnFor_{};
};

} // namespace poise::ui
