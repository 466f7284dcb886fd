#include "app/desktop/prompts.h"

#include "app/desktop/export_form.h"

namespace poise::ui {
namespace {

using Browser = juce::FileBrowserComponent;

Sheet::Answer cancelAnswer(std::function<void()> action = {}) {
    return {"Cancel", "Change nothing (Escape)", std::move(action)};
}

juce::String listOf(std::span<const std::filesystem::path> paths) {
    juce::String list;
    for (const auto& path : paths) list += "\n" + textOf(path.string());
    return list;
}

juce::String whatStoppingDoes(const Stage& stage) {
    juce::String text = stage.desk() ? "Poise will stop moving the desk's faders, and its own outputs will go silent."
                                     : "The outputs will go silent.";
    if (stage.parameters().isOn("/poise/record")) text += " The recording will end.";
    return text;
}

} // namespace

void Prompts::ask(const juce::String& title, const juce::String& text, const std::vector<Sheet::Answer>& answers,
                  std::shared_ptr<juce::Component> form) {
    sheet_ = std::make_unique<Sheet>(title, text, answers, std::move(form));
    sheet_->setBounds(window_.getLocalBounds());
    window_.addAndMakeVisible(*sheet_);
    if (sheet_->isShowing()) sheet_->grabKeyboardFocus();
}

void Prompts::browse(const juce::String& title, const Path& start, const juce::String& pattern, int flags,
                     std::function<void(const std::vector<Path>&)> then) {
    if (std::exchange(browsing_, true)) return;
    // The desktop's own dialogue where there is one, and otherwise JUCE's, within the window.
    chooser_ =
        std::make_unique<juce::FileChooser>(title, juce::File(textOf(start.string())), pattern, true, false, &window_);
    chooser_->launchAsync(flags, [this, then = std::move(then)](const juce::FileChooser& chooser) {
        browsing_ = false;
        std::vector<Path> paths;
        for (const juce::File& file : chooser.getResults()) paths.emplace_back(file.getFullPathName().toStdString());
        if (!paths.empty()) then(paths);
    });
}

void Prompts::refresh() {
    if (sheet_ && sheet_->answer()) {
        const auto action = *sheet_->answer();
        sheet_.reset();
        if (action) action();
    }
    if (sheet_) sheet_->setBounds(window_.getLocalBounds());
    if (!sheet_ && !browsing_ && studio_.unlinked) offerRelinking();
    // Keys must reach the sheet, or with none the window, whatever has come and gone.
    juce::Component& keeper = sheet_ ? *sheet_ : window_;
    const bool active =
        keeper.isShowing() && keeper.getPeer()->isFocused() && juce::Component::getNumCurrentlyModalComponents() == 0;
    if (active && !keeper.hasKeyboardFocus(true)) keeper.grabKeyboardFocus();
}

void Prompts::afterUnsavedWork(Page page, const std::function<void()>& then) {
    if (!studio_.unsaved(page)) return then();
    studio_.page = page;
    const juce::String name = page == Page::live ? "the live set-up" : textOf("“" + studio_.song->title + "”");
    ask("Save your changes?", "There are changes to " + name + " that have not been saved.",
        {{"Save", "Save them, and go on (Enter)", [this, then] { save(then); }},
         {"Don't save", "Let them go", then},
         cancelAnswer()});
}

void Prompts::browseAndOpen() {
    const auto chooseAndOpen = [this](int flags) {
        return [this, flags] {
            browse("Open", studio_.homeFolder(), "*", Browser::openMode | flags,
                   [this](const std::vector<Path>& paths) { open(paths); });
        };
    };
    // A desktop's dialogue offers folders or files, but not both.
    ask("Open", "A folder of tracks, or files: audio, a ZIP, a DAW's project or a saved session.",
        {{"Folder...", "Choose a folder of tracks (Enter)", chooseAndOpen(Browser::canSelectDirectories)},
         {"Files...", "Choose audio files, a ZIP file, a DAW's project or a session",
          chooseAndOpen(Browser::canSelectFiles | Browser::canSelectMultipleItems)},
         cancelAnswer()});
}

void Prompts::open(const std::vector<Path>& inputs) {
    afterUnsavedWork(Studio::pageFor(inputs), [this, inputs] { studio_.open(inputs); });
}

void Prompts::browseForTemplate() {
    browse("Open a template", studio_.homeFolder(), "*.json", Browser::openMode | Browser::canSelectFiles,
           [this](const std::vector<Path>& paths) {
               studio_.attempt([&] { studio_.song->apply({.mixTemplate = loadTemplate(paths.front().string())}); });
           });
}

void Prompts::save(const std::function<void()>& then) {
    if (studio_.file().empty()) return saveAs(then);
    if (studio_.save(studio_.file(), studio_.page) && then) then();
}

void Prompts::saveAs(const std::function<void()>& then) {
    const std::string name = studio_.page == Page::live ? "Show" : studio_.song->title;
    browse(
        "Save the session", studio_.homeFolder() / (name + ".poise"), "*.poise",
        Browser::saveMode |
            Browser::canSelectFiles, // The window goes on while a desktop's dialogue is open, so its page may change.
        [this, then, page = studio_.page, own = studio_.file()](const std::vector<Path>& paths) {
            Path path = paths.front();
            if (asciiLower(path.extension().string()) != ".poise") path += ".poise";
            const auto write = [this, then, path, page] {
                if (studio_.save(path, page) && then) then();
            };
            if (std::error_code ignored; path == own || !std::filesystem::exists(path, ignored)) return write();
            ask("Replace it?", "This is there already:" + listOf({&path, 1}),
                {{"Replace", "Write over it (Enter)", write}, cancelAnswer()});
        });
}

void Prompts::exportSong() {
    if (std::exchange(lastExported_, studio_.song).lock() != studio_.song) {
        lastExport_.folder = studio_.homeFolder();
        lastExport_.name = studio_.song->title;
        if (const auto copy = projectCopyOf(studio_.song->session())) lastExport_.extras.insert(*copy);
    }
    const auto shown = std::make_shared<std::weak_ptr<ExportForm>>();
    const auto form = std::make_shared<ExportForm>(lastExport_, studio_.song->session(), [this, shown] {
        browse("Export to", studio_.homeFolder(), "*", Browser::openMode | Browser::canSelectDirectories,
               [shown](const std::vector<Path>& paths) {
                   if (const auto open = shown->lock()) open->setFolder(paths.front());
               });
    });
    *shown = form;
    const auto accept = [this, form] {
        lastExport_ = form->choices();
        confirmExport(form->samples(), form->keepsMaster());
    };
    ask("Export", {}, {{"Export", "Write the files (Enter)", accept}, cancelAnswer()}, form);
}

void Prompts::confirmExport(PcmFormat samples, bool keepsMaster) {
    studio_.attempt([&] {
        const Delivery delivery = deliveryFor(lastExport_, studio_.song->session());
        if (samples != studio_.song->session().samples || keepsMaster != studio_.song->session().keepsMaster)
            studio_.song->edit([&](Session& session) {
                session.samples = samples;
                session.keepsMaster = keepsMaster;
            });
        const auto replaced = filesReplacedBy(delivery);
        if (const std::string danger = dangerOf(delivery, studio_.song->session()); !danger.empty()) {
            Delivery forced = delivery;
            forced.overwrite = Overwrite::forced;
            return ask("Work would be lost", textOf(danger + "."),
                       {{"Other name", "Choose another name or folder (Enter)", [this] { exportSong(); }},
                        {"Replace anyway", "Write over these, and any earlier export",
                         [this, forced] { studio_.exportSong(forced); }},
                        cancelAnswer()});
        }
        if (replaced.empty()) return studio_.exportSong(delivery);
        ask("Replace these files?", "They are there already:" + listOf(replaced),
            {{"Replace", "Write over them (Enter)", [this, delivery] { studio_.exportSong(delivery); }},
             cancelAnswer([this] { exportSong(); })});
    });
}

void Prompts::makeListeningTest() {
    const auto elsewhere = [this] {
        browse("Make the test in", studio_.homeFolder(), "*", Browser::openMode | Browser::canSelectDirectories,
               [this](const std::vector<Path>& paths) { studio_.makeListeningTest(paths.front()); });
    };
    const Path home = studio_.homeFolder();
    ask("Make listening test",
        "Listeners will rate this mix beside three automatic ones, the tracks as they came and an anchor. "
        "The test gets a new folder in:" +
            listOf({&home, 1}),
        {{"Make", "Make it there (Enter)", [this, home] { studio_.makeListeningTest(home); }},
         {"Elsewhere...", "Choose where", elsewhere},
         cancelAnswer()});
}

void Prompts::showStageWarnings() {
    juce::StringArray lines;
    for (const std::string& warning : studio_.stage.warnings()) lines.insert(0, textOf(warning));
    ask("Warnings, the newest first", lines.joinIntoString("\n\n"),
        {{"Clear", "Empty this list (Enter)", [this] { studio_.stage.clearWarnings(); }},
         {"Close", "Back to the show (Escape)"}});
}

void Prompts::showWarnings() {
    if (studio_.page == Page::live) return showStageWarnings();
    juce::StringArray lines;
    for (const Warning& warning : studio_.song->allWarnings()) lines.add(textOf(warning.text));
    ask("Worth a look", lines.joinIntoString("\n\n"), {{"Close", "Back to the mix (Enter)"}});
}

void Prompts::offerRecovery() {
    const auto recovery = studio_.appState.findRecovery();
    if (!recovery) return;
    ask("Recover your work?",
        "Poise stopped before your changes to " + textOf("“" + recovery->title + "”") + " were saved.",
        {{"Recover", "Open it as it was (Enter)", [this, recovery] { studio_.recover(*recovery); }},
         {"Discard", "Let the changes go", [recovery] { AppState::discard(*recovery); }},
         {"Not now", "Ask again next time (Escape)"}});
}

void Prompts::offerRelinking() {
    const auto locate = [this] {
        browse("Where is the audio?",
               studio_.unlinked->file.empty() ? studio_.homeFolder() : studio_.unlinked->file.parent_path(), "*",
               Browser::openMode | Browser::canSelectDirectories,
               [this](const std::vector<Path>& paths) { studio_.relink(paths.front()); });
    };
    ask("Some audio has moved",
        "Show Poise a folder that holds these files, and it will find them by name:" +
            listOf(studio_.unlinked->missing),
        {{"Locate...", "Choose a folder to search (Enter)", locate},
         cancelAnswer([this] { studio_.unlinked.reset(); })});
}

void Prompts::confirmStop() {
    ask("Stop the sound?", whatStoppingDoes(studio_.stage) + " What the sound check learnt is kept.",
        {{"Stop", "Close the audio device (Enter)", [this] { studio_.stage.stop(); }}, cancelAnswer()});
}

void Prompts::confirmSceneDeletion(const std::string& name) {
    ask("Delete the scene?", textOf("“" + name + "” cannot be brought back. The mix stays as it is."),
        {{"Delete", "Delete it (Enter)", [this, name] { studio_.stage.set("/poise/scene/delete", name); }},
         cancelAnswer()});
}

void Prompts::browseForTakesFolder() {
    const Path& last = studio_.stage.takesFolder();
    browse("Record to", last.empty() ? studio_.homeFolder() : last, "*",
           Browser::openMode | Browser::canSelectDirectories,
           [this](const std::vector<Path>& paths) { studio_.stage.setTakesFolder(paths.front()); });
}

void Prompts::quit(const std::function<void()>& leave) {
    const auto afterSaving = [this, leave] {
        afterUnsavedWork(Page::stems, [this, leave] { afterUnsavedWork(Page::live, leave); });
    };
    if (studio_.stage.status())
        ask("Quit during a show?", whatStoppingDoes(studio_.stage),
            {{"Quit", "Stop the sound and quit (Enter)", afterSaving}, cancelAnswer()});
    else if (studio_.exporting())
        ask("Quit during an export?", "None of its files will be written.",
            {{"Quit", "Give it up and quit (Enter)", afterSaving}, cancelAnswer()});
    else
        afterSaving();
}

} // namespace poise::ui
