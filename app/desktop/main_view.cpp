#include "app/desktop/main_view.h"

namespace poise::ui {
namespace {

constexpr int headerHeight = 48, statusHeight = 34;

} // namespace

MainView::MainView(Studio& studio, std::function<void()> leave)
    : studio_(studio), leave_(std::move(leave)),
      stemsTab_(
          *this, "Stems", "Mix a song's files (Ctrl+1)", [this] { studio_.page = Page::stems; }, colours::ink),
      liveTab_(
          *this, "Live", "Ride the faders of a band or a panel (Ctrl+2)", [this] { studio_.page = Page::live; },
          colours::ink),
      undo_(*this, "Undo", "Undo (Ctrl+Z)", [this] { studio_.song->undo(); }),
      redo_(*this, "Redo", "Redo (Ctrl+Shift+Z)", [this] { studio_.song->redo(); }),
      open_(*this, "Open", "Open a song or a session (Ctrl+O)", [this] { prompts_.browseAndOpen(); }),
      save_(*this, "Save", "Save the session (Ctrl+S); with Shift, under another name",
            [this] { juce::ModifierKeys::currentModifiers.isShiftDown() ? prompts_.saveAs() : prompts_.save(); }),
      test_(*this, "Make listening test", "Let listeners rate this mix beside others, blind (Ctrl+T)",
            [this] { prompts_.makeListeningTest(); }),
      export_(*this, "Export", "Write the mix, stems, DAW projects or a report (Ctrl+E)",
              [this] { prompts_.exportSong(); }),
      prompts_(studio, *this), welcome_(
                                   studio, [this] { prompts_.browseAndOpen(); },
                                   [this](const std::filesystem::path& path) { prompts_.open({path}); }),
      live_(studio.stage, prompts_), status_(studio, [this] { prompts_.showWarnings(); }) {
    setTitle("Poise");
    addChildComponent(welcome_);
    addChildComponent(live_);
    addAndMakeVisible(status_);
    setSize(1280, 720);
}

void MainView::showPage() {
    if (studio_.song && (!stems_ || stems_->song() != studio_.song.get())) {
        stems_ = std::make_unique<StemsPage>(
            studio_.song, [this](const std::function<void()>& action) { studio_.attempt(action); },
            [this] { prompts_.browseForTemplate(); });
        addChildComponent(*stems_, 0);
        resized();
    }
    const bool live = studio_.page == Page::live;
    welcome_.setVisible(!live && !stems_);
    live_.setVisible(live);
    if (stems_) stems_->setVisible(!live);
    if (stems_) stems_->setEnabled(!studio_.opening()); // An edit would be lost when the new song came.
    if (live) live_.refresh();
    if (!live && stems_) stems_->refresh();
}

void MainView::refresh() {
    studio_.poll(std::chrono::steady_clock::now());
    if (studio_.stage.isInDemand() != stageTimer_.isTimerRunning())
        stageTimer_.isTimerRunning() ? stageTimer_.stopTimer() : stageTimer_.startTimer(10);
    prompts_.refresh();
    showPage();
    status_.refresh();

    const bool live = studio_.page == Page::live;
    const Song* song = live ? nullptr : studio_.song.get();
    const bool editable = song != nullptr && !studio_.opening();
    stemsTab_.light(!live);
    liveTab_.light(live);
    undo_.setEnabled(editable && song->history.canUndo());
    redo_.setEnabled(editable && song->history.canRedo());
    save_.setEnabled(live || song != nullptr);
    export_.setEnabled(song != nullptr && !studio_.activity());
    test_.setEnabled(export_.isEnabled());
    export_.light(export_.isEnabled());

    juce::String title = song ? textOf(song->title) : "";
    if (live) title = studio_.file().empty() ? "Live" : textOf(studio_.file().stem().string());
    if (studio_.unsaved(studio_.page)) title += " (edited)";
    if (std::exchange(title_, title) == title) return;
    getTopLevelComponent()->setName(title.isEmpty() ? "Poise" : title + " - Poise");
    repaint(getLocalBounds().withHeight(headerHeight));
}

bool MainView::obeyCommand(const juce::KeyPress& key) {
    const int letter = key.getKeyCode() < 0x80 ? std::tolower(key.getKeyCode()) : 0;
    const std::map<int, Key*> commands{
        {'1', &stemsTab_}, {'2', &liveTab_}, {'z', key.getModifiers().isShiftDown() ? &redo_ : &undo_},
        {'y', &redo_},     {'o', &open_},    {'s', &save_},
        {'t', &test_},     {'e', &export_}};
    if (letter == 'q') askToQuit();
    if (commands.contains(letter) && commands.at(letter)->isEnabled()) commands.at(letter)->onClick();
    return letter == 'q' || commands.contains(letter);
}

bool MainView::keyPressed(const juce::KeyPress& key) {
    refresh(); // Keys may come faster than the timer.
    const bool live = studio_.page == Page::live;
    const bool freezes = live && key == juce::KeyPress::spaceKey;
    if (prompts_.asking() && !freezes) return prompts_.passOn(key);
    const auto stemsObey = [&] { return !live && stems_ && stems_->isEnabled() && stems_->obey(key); };
    if (key.getModifiers().isCommandDown()) return obeyCommand(key) || stemsObey();
    if (key == juce::KeyPress::escapeKey) {
        status_.dismiss();
        grabKeyboardFocus();
        live ? live_.obey(key) : stemsObey();
        return true;
    }
    return live ? live_.obey(key) : stemsObey();
}

void MainView::filesDropped(const juce::StringArray& files, int, int) {
    showDropping(false);
    std::vector<std::filesystem::path> paths;
    for (const juce::String& file : files) paths.emplace_back(file.toStdString());
    if (!paths.empty()) prompts_.open(paths);
}

void MainView::showDropping(bool dropping) {
    dropping_ = dropping;
    repaint();
}

void MainView::paint(juce::Graphics& g) {
    g.fillAll(dropping_ ? colours::window.interpolatedWith(colours::accent, 0.2F) : colours::window);
    g.setColour(colours::panel);
    g.fillRect(getLocalBounds().withHeight(headerHeight));
    write(g, "Poise", {16, 0, 70, headerHeight}, Type::heading);
    write(g, title_, Area(getWidth(), headerHeight).reduced(410, 0), Type::strong, colours::ink,
          juce::Justification::centred);
}

void MainView::resized() {
    Area area = getLocalBounds();
    Area header = area.removeFromTop(headerHeight).reduced(12, 9).withTrimmedLeft(78);
    for (Key* tab : {&stemsTab_, &liveTab_}) tab->setBounds(header.removeFromLeft(72).withTrimmedRight(2));
    for (Key* key : {&export_, &save_, &open_, &redo_, &undo_}) {
        key->setBounds(header.removeFromRight(key == &export_ ? 80 : 64));
        header.removeFromRight(key == &open_ ? 18 : 6);
    }
    test_.setBounds(header.removeFromLeft(166).withTrimmedLeft(16));
    status_.setBounds(area.removeFromBottom(statusHeight));
    for (Component* page : std::initializer_list<Component*>{&welcome_, &live_, stems_.get()})
        if (page) page->setBounds(area);
}

} // namespace poise::ui
