#pragma once

#include "app/desktop/live_page.h"
#include "app/desktop/prompts.h"
#include "app/desktop/status_bar.h"
#include "app/desktop/stems_page.h"
#include "app/desktop/welcome_page.h"
#include "app/ui/surface.h"

namespace poise::ui {

/// The top component, which holds all that is in the window.
class MainView final : public Surface, public juce::FileDragAndDropTarget {
public:
    /// The studio must outlive it. `leave` ends the program, once nothing would be lost.
    MainView(Studio& studio, std::function<void()> leave);

    Prompts& prompts() noexcept { return prompts_; }
    void askToQuit() { prompts_.quit(leave_); }

    void refresh() override;
    bool keyPressed(const juce::KeyPress& key) override;

    bool isInterestedInFileDrag(const juce::StringArray&) override { return !prompts_.asking(); }
    void fileDragEnter(const juce::StringArray&, int, int) override { showDropping(true); }
    void fileDragExit(const juce::StringArray&) override { showDropping(false); }
    void filesDropped(const juce::StringArray& files, int, int) override;

private:
    /// Serves a desk, the phones and a recording more often than the window is drawn.
    struct StageTimer final : juce::Timer {
        explicit StageTimer(Stage& served) : stage(served) {}
        void timerCallback() override { stage.poll(std::chrono::steady_clock::now()); }
        Stage& stage;
    };

    void paint(juce::Graphics& g) override;
    void resized() override;
    void showDropping(bool dropping);
    void showPage();
    bool obeyCommand(const juce::KeyPress& key);

    Studio& studio_;
    std::function<void()> leave_;
    Key stemsTab_, liveTab_, undo_, redo_, open_, save_, test_, export_;
    Prompts prompts_;
    WelcomePage welcome_;
    std::unique_ptr<StemsPage> stems_;
    LivePage live_;
    StatusBar status_;
    StageTimer stageTimer_{studio_.stage};
    juce::String title_;
    bool dropping_ = false;
};

} // namespace poise::ui
