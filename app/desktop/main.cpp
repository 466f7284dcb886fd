// The program poise-app. Its arguments, if any, are a song or a session to open.

#include "app/desktop/main_view.h"
#include "engine/io/file.h"

#include <csignal>

namespace poise::ui {
namespace {

class MainWindow final : public juce::DocumentWindow {
public:
    explicit MainWindow(Studio& studio)
        : DocumentWindow("Poise", colours::window, allButtons), view(studio, [&studio] {
              studio.close();
              juce::JUCEApplication::quit();
          }) {
        setUsingNativeTitleBar(true);
        setContentNonOwned(&view, true);
        setResizable(true, false);
        setResizeLimits(1160, 600, 16384, 16384);
        const Area screen = getParentMonitorArea();
        centreWithSize(std::min(screen.getWidth(), 1440), std::min(screen.getHeight(), 900));
        setVisible(true);
    }

    void closeButtonPressed() override { view.askToQuit(); }

    /// Until the window is told that it has the focus, keys come here.
    bool keyPressed(const juce::KeyPress& key) override { return !view.hasKeyboardFocus(true) && view.keyPressed(key); }

    MainView view;
};

/// JUCE learns the scale from GNOME, or from a screen that tells its size. This serves for the rest.
void scaleForScreen() {
    const auto* screen = juce::Desktop::getInstance().getDisplays().getPrimaryDisplay();
    if (screen == nullptr) return;
    const double usual = screen->totalArea.getHeight() >= 2000 ? 2.0 : screen->scale;
    const char* asked = std::getenv("GDK_SCALE");
    const double scale = std::clamp(parseNumber(asked ? asked : "").value_or(usual), 1.0, 4.0);
    juce::Desktop::getInstance().setGlobalScaleFactor(static_cast<float>(scale / screen->scale));
}

class Application final : public juce::JUCEApplication {
public:
    // NOLINTBEGIN(readability-const-return-type): JUCE declares them so.
    const juce::String getApplicationName() override { return "Poise"; }
    const juce::String getApplicationVersion() override { return POISE_VERSION; }
    // NOLINTEND(readability-const-return-type)

    void initialise(const juce::String&) override {
        for (const int signal : {SIGPIPE, SIGXFSZ}) std::signal(signal, SIG_IGN);
        raiseOpenFileLimit();
        scaleForScreen();
        parts_.emplace();
        const juce::StringArray arguments = getCommandLineParameterArray();
        parts_->window.view.filesDropped(arguments, 0, 0);
        parts_->window.view.prompts().offerRecovery();
    }

    void shutdown() override { parts_.reset(); }
    void systemRequestedQuit() override { parts_->window.view.askToQuit(); }

private:
    struct Parts {
        Parts() { juce::LookAndFeel::setDefaultLookAndFeel(theme); }
        ~Parts() { juce::LookAndFeel::setDefaultLookAndFeel(nullptr); }

        juce::SharedResourcePointer<Theme> theme;
        AudioSystem audio;
        Studio studio{AppState::usualFolder()};
        MainWindow window{studio};
    };

    std::optional<Parts> parts_;
};

} // namespace
} // namespace poise::ui

START_JUCE_APPLICATION(poise::ui::Application)
