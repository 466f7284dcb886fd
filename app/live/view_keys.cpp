// The part of `LiveView` that acts on keys.

#include "app/control/show_parameters.h"
#include "app/live/link_page.h"
#include "app/live/view.h"
#include "engine/support/text.h"

namespace poise::cli {

LiveView::Wish LiveView::press(char key) {
    const Pending before = std::exchange(pending_, {.key = key});
    // One slip of a finger must not stop the sound.
    if (key == 'q' && before.key == 'q') return Wish::quit;
    try {
        act(key, before);
    } catch (const std::runtime_error& error) {
        pending_ = {};
        tell(error.what());
    }
    return Wish::none;
}

void LiveView::act(char key, const Pending& before) {
    const std::size_t channels = show_.session().tracks.size();
    switch (key) {
    case 'j': selected_ = (selected_ + 1) % channels; break;
    case 'k': selected_ = (selected_ + channels - 1) % channels; break;
    case ' ': parameters_.flip("/poise/freeze"); break;
    case 'b': parameters_.flip("/poise/bypass"); break;
    case 'c': parameters_.set("/poise/soundcheck", isChecking() ? 0 : 1); break;
    case 's': parameters_.set("/poise/save", 1); break;
    case 'w': chooseLink(before.link); break;
    case 'n': chooseScene(before.scene.empty() ? parameters_.text("/poise/scene") : before.scene); break;
    case '\n':
        if (!before.scene.empty()) parameters_.set("/poise/scene", before.scene);
        break;
    case 'h':
        parameters_.set("/poise/hold", 1);
        tell("the faders as they stand are now the mix that Poise holds");
        break;
    case 'r':
        if (parameters_.isOn("/poise/record") && before.key != 'r') break; // Nor must one slip end a take.
        parameters_.flip("/poise/record");
        pending_ = {};
        break;
    default: actOnChannel(key);
    }
}

void LiveView::actOnChannel(char key) {
    switch (key) {
    case 'a': parameters_.set(addressOf("state"), "auto"); break;
    case 'm': parameters_.set(addressOf("state"), "manual"); break;
    case 'f': parameters_.set(addressOf("state"), "frozen"); break;
    case 'x': parameters_.set(addressOf("state"), "muted"); break;
    case '+':
    case '=': nudge(1.0); break;
    case '-': nudge(-1.0); break;
    case 'C': parameters_.flip(addressOf("soundcheck")); break;
    case 'p': parameters_.flip(addressOf(takesChair() ? "chair" : "soloist")); break;
    default: break;
    }
}

void LiveView::nudge(double db) {
    const std::string address = addressOf(parameters_.text(addressOf("state")) == "manual" ? "fader" : "target");
    parameters_.setNearest(address, parameters_.number(address) + db);
}

/// It is only offered, so that the scenes on the way to another are never heard.
void LiveView::chooseScene(const std::string& after) {
    const std::string list = parameters_.text("/poise/scenes");
    if (list.empty()) return tell("the show has no scenes; store one on the web page, or over OSC");
    const std::vector<std::string> scenes = splitAt("\n", list);
    auto scene = std::ranges::find(scenes, after);
    if (scene != scenes.end()) ++scene;
    pending_.scene = scene == scenes.end() ? scenes.front() : *scene;
}

void LiveView::chooseLink(std::optional<std::size_t> after) {
    if (links_.empty()) return tell("no web page is being served; start with --web 0.0.0.0:7642");
    if (const std::size_t next = after ? *after + 1 : 0; next < links_.size()) pending_.link = next;
}

void LiveView::setWeb(const std::vector<WebLink>& links, std::size_t pages) {
    const auto servesPhones = [](const std::vector<WebLink>& all) { return !all.empty() && isForPhones(all.front()); };
    if (servesPhones(links) && !servesPhones(links_)) pending_ = {.link = 0};
    if ((pages > pages_ && pending_.key != 'w') || pending_.link >= links.size()) pending_.link.reset();
    links_ = links;
    pages_ = pages;
}

std::string LiveView::addressOf(std::string_view name) const {
    return channelAddress(show_, selected_, name);
}

bool LiveView::isChecking() const {
    for (std::size_t i = 0; i < show_.session().tracks.size(); ++i)
        if (parameters_.isOn(channelAddress(show_, i, "soundcheck"))) return true;
    return parameters_.isOn("/poise/soundcheck");
}

bool LiveView::takesChair() const {
    return show_.session().mode == MixMode::speech || parameters_.isOn(addressOf("talker"));
}

} // namespace poise::cli
