#pragma once

#include "app/desktop/sheet.h"
#include "app/studio/studio.h"

namespace poise::ui {

/// The dialogues by which the window asks about files, unsaved work, exports, recovery and lost audio.
class Prompts {
public:
    using Path = std::filesystem::path;

    /// Sheets are laid over `window`.
    Prompts(Studio& studio, juce::Component& window) : studio_(studio), window_(window) {}

    /// Call it many times a second.
    void refresh();
    bool asking() const noexcept { return sheet_ != nullptr; }

    /// For a key that came before the sheet had the focus. Returns whether it was used.
    bool passOn(const juce::KeyPress& key) { return static_cast<juce::Component&>(*sheet_).keyPressed(key); }

    void browseAndOpen();
    void open(const std::vector<Path>& inputs);
    void browseForTemplate();

    /// Asks where, unless it has been saved before. `then` follows only if it is saved.
    void save(const std::function<void()>& then = {});
    void saveAs(const std::function<void()>& then = {});
    void exportSong();
    void makeListeningTest();

    void showWarnings();
    void offerRecovery();
    void confirmStop();
    void confirmSceneDeletion(const std::string& name);
    void browseForTakesFolder();
    void quit(const std::function<void()>& leave);

private:
    void ask(const juce::String& title, const juce::String& text, const std::vector<Sheet::Answer>& answers,
             std::shared_ptr<juce::Component> form = {});
    void browse(const juce::String& title, const Path& start, const juce::String& pattern, int flags,
                std::function<void(const std::vector<Path>&)> then);
    void afterUnsavedWork(Page page, const std::function<void()>& then);
    void confirmExport(PcmFormat samples, bool keepsMaster);
    void offerRelinking();
    void showStageWarnings();

    Studio& studio_;
    juce::Component& window_;
    std::unique_ptr<Sheet> sheet_;
    std::unique_ptr<juce::FileChooser> chooser_;
    bool browsing_ = false;
    ExportChoices lastExport_;
    std::weak_ptr<Song> lastExported_;
};

} // namespace poise::ui
