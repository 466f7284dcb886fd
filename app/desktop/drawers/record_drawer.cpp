#include "app/desktop/drawers/record_drawer.h"

namespace poise::ui {

RecordDrawer::RecordDrawer(Stage& shown, Prompts& prompts)
    : Drawer(shown, "Record", "Record every input, the mix and the fader moves"),
      folder_(*this, "Folder for takes", "Each take gets a numbered folder in this one",
              [this](const std::string& typed) { chooseFolder(typed); }),
      browse_(*this, "Choose...", "Choose the folder", [&prompts] { prompts.browseForTakesFolder(); }),
      record_(
          *this, "Start recording", "Start a new take, or end this one", [this] { stage.flip("/poise/record"); },
          colours::bad) {
    endTypingOnEnter(folder_);
    addRow("Folder", {{&folder_}, {&browse_, 96}});
    addRow({}, {{&record_, 160}});
}

/// A window has no working folder that its user would know, so a path starts from the home folder.
void RecordDrawer::chooseFolder(const std::string& typed) {
    const juce::File home = juce::File::getSpecialLocation(juce::File::userHomeDirectory);
    stage.setTakesFolder(typed.empty() ? "" : home.getChildFile(textOf(typed)).getFullPathName().toStdString());
}

Drawer::Summary RecordDrawer::summary() const {
    const RigStatus* status = stage.status();
    if (status == nullptr || !status->recordsTake) return {getTitle()};
    return {"Recording " + clockText(status->takeSeconds), colours::bad};
}

juce::String RecordDrawer::obstacle() const {
    if (folder_.typed().empty()) return "Choose a folder first.";
    return stage.status() ? "" : "Start the audio first.";
}

void RecordDrawer::refresh() {
    const RigStatus* status = stage.status();
    const bool recording = status != nullptr && status->recordsTake;
    const juce::String busy = recording ? "End this take first." : "";
    folder_.showText(stage.takesFolder().string());
    disableFor(folder_, busy);
    disableFor(browse_, busy);
    disableFor(record_, recording ? "" : obstacle());
    record_.light(recording);
    record_.setButtonText(recording ? "Stop recording" : "Start recording");
    record_.setTitle(record_.getButtonText());

    if (status == nullptr || status->take.empty())
        return note((obstacle() + " A take holds every input, the mix and the fader moves. To mix it again, open its "
                                  "folder on the Stems page.")
                        .trim());
    const juce::String take = textOf(status->take.filename().string()) + ", " + clockText(status->takeSeconds);
    note(recording ? "Recording " + take : "The last take was " + take + ".", colours::ink);
}

} // namespace poise::ui
