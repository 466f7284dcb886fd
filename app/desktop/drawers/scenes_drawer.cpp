#include "app/desktop/drawers/scenes_drawer.h"

#include "engine/session/scenes.h"

namespace poise::ui {
namespace {

bool hasSceneCalled(const std::vector<Scene>& scenes, const std::string& name) {
    return std::ranges::any_of(scenes, [&](const Scene& scene) { return asciiLower(scene.name) == asciiLower(name); });
}

} // namespace

ScenesDrawer::ScenesDrawer(Stage& shown, Prompts& prompts)
    : Drawer(shown, "Scenes", "Recall, store and delete scenes"),
      scenes_(*this, "Scene", "The scene to recall or delete. Choosing it changes nothing", {}, {}),
      recall_(*this, "Recall", "Fade to this scene", [this] { stage.set("/poise/scene", chosenScene()); }),
      delete_(*this, "Delete", "Delete this scene", [this, &prompts] { prompts.confirmSceneDeletion(chosenScene()); }),
      name_(*this, "Scene name", "The name under which to store the settings as they stand"),
      store_(*this, "Store", "Store the targets, mutes, limits and group faders under this name", [this] { store(); }) {
    endTypingOnEnter(name_, [this] { store(); });
    addRow("Scene", {{&scenes_}, {&recall_, 80}, {&delete_, 80}});
    addRow("Store as", {{&name_}, {&store_, 168}});
}

Drawer::Summary ScenesDrawer::summary() const {
    const std::string& scene = stage.show().session().scene;
    return {scene.empty() ? getTitle() : textOf("Scene: " + scene)};
}

const std::string& ScenesDrawer::chosenScene() const {
    return scenes_.options().at(static_cast<std::size_t>(std::max(scenes_.getSelectedItemIndex(), 0)));
}

void ScenesDrawer::store() {
    stage.set("/poise/scene/store", name_.typed());
    if (stage.show().session().scene == name_.typed()) name_.replaceText({});
}

void ScenesDrawer::refresh() {
    const Session& session = stage.show().session();
    const std::vector<std::string> names = sceneNamesOf(session);
    const bool listIsNew = scenes_.keepOffering(names);
    if (std::exchange(lastRecalled_, session.scene) != session.scene || listIsNew) {
        const auto place = std::ranges::find(names, session.scene) - names.begin();
        scenes_.setSelectedItemIndex(place < std::ssize(names) ? static_cast<int>(place) : 0,
                                     juce::dontSendNotification);
    }

    const juce::String none = names.empty() ? "The show has no scene yet." : "";
    const bool isReadyMade = !names.empty() && !hasSceneCalled(session.scenes, chosenScene());
    disableFor(scenes_, none);
    disableFor(recall_, none);
    disableFor(delete_, isReadyMade ? "A band with a speaker always has this scene." : none);
    disableFor(store_, name_.typed().empty() ? "Type a name for the scene first." : "");
    store_.setButtonText(hasSceneCalled(session.scenes, name_.typed()) ? "Replace" : "Store");
    note(
        (none + " A scene holds the targets, mutes, limits and group faders, and fades in when you recall it.").trim());
}

} // namespace poise::ui
