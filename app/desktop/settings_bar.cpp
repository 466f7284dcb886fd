#include "app/desktop/settings_bar.h"

namespace poise::ui {
namespace {

constexpr std::string_view fromFileOption = "From a file...", noFocusOption = "none";

std::vector<std::string> templateOptions() {
    auto names = builtInTemplateNames();
    names.emplace_back(fromFileOption);
    return names;
}

} // namespace

std::vector<std::string> modelChoices() {
    std::vector<std::string> names;
    for (const ModelInfo& model : allModels()) names.emplace_back(model.name);
    return names;
}

SettingsBar::SettingsBar(Song& song, std::function<void()> browseForTemplate)
    : song_(song), model_(*this, "Model", "How loudness is measured. Those in sones take some seconds", modelChoices(),
                          [this](const std::string& name) {
                              song_.edit([&name](Session& session) {
                                  session.model = {.info = findModel(name), .listening = session.model.listening};
                              });
                          }),
      template_(*this, "Template", "The balance to aim for", templateOptions(),
                [this, browse = std::move(browseForTemplate)](const std::string& name) {
                    template_.showChosen(name);
                    if (name == fromFileOption) return browse();
                    song_.apply({.mixTemplate = loadTemplate(name)});
                }),
      mode_(*this, "Mode", "Fixed faders, faders that ride, or gain shared among talkers", {"static", "ride", "speech"},
            [this](const std::string& name) { song_.setMode(mixModes.parse(name)); }),
      amount_(*this, Bar::Kind::percent, "Amount",
              "How far the faders go from where they were towards the balance. Double-click for all the way",
              {0.0, 100.0},
              [this](std::optional<double> percent) {
                  song_.apply({.amount = percent.value_or(100.0) / 100.0}, percent ? "amount" : "");
              }),
      autoAmount_(
          *this, "Auto", "Keep the balance that the tracks came with, and move only what is unusually loud or quiet",
          [this] {
              song_.apply(song_.session().autoAmount ? MixOptions{.amount = 1.0} : MixOptions{.autoAmount = true});
          }),
      focus_(*this, "Focus", "A track to bring out from under those that mask it", {},
             [this](const std::string&) { chooseFocus(); }),
      spread_(*this, "Spread", "Pan doubles and similar tracks apart, or put all back in the centre",
              [this] { song_.spread(); }),
      finish_(*this, "Finish", "Align microphones, filter out rumble, and limit peaks to reach the loudness",
              [this] { song_.apply({.finish = song_.session().finishing == Finishing{}}); }) {
    setTitle("Settings");
    setMouseClickGrabsKeyboardFocus(false);
    amount_.allowTyping("%", {0.0, 100.0});
    amount_.onRelease = [this] { song_.endGesture(); };
    autoAmount_.setTitle("Auto amount");
}

/// It goes by the place in the menu, as a track may be called "none".
void SettingsBar::chooseFocus() {
    const auto place = static_cast<std::size_t>(focus_.getSelectedItemIndex());
    const std::string name = place == 0 ? "" : focusTracks_.at(place - 1);
    if (name != song_.session().focus) song_.edit([&name](Session& session) { session.focus = name; });
}

void SettingsBar::showFocus() {
    const Session& session = song_.session();
    if (!std::ranges::equal(focusTracks_, session.tracks, {}, {}, &Track::name)) {
        focusTracks_.clear();
        std::vector options{std::string(noFocusOption)};
        for (const Track& track : session.tracks) {
            focusTracks_.push_back(track.name);
            options.push_back(song_.shortNameOf(track.name));
        }
        focus_.showChosen({});
        focus_.offer(std::move(options));
    }
    focus_.showChosen(session.focus.empty() ? std::string(noFocusOption) : song_.shortNameOf(session.focus));
}

void SettingsBar::refresh() {
    const Session& session = song_.session();
    model_.showChosen(session.model.info->name);
    template_.showChosen(session.mixTemplate.name);
    mode_.showChosen(mixModes.nameOf(session.mode));
    amount_.show({.value = 100.0 * session.amount, .isOwn = session.amount != 1.0});
    amount_.setAlpha(session.autoAmount ? 0.4F : 1.0F);
    autoAmount_.light(session.autoAmount);
    showFocus();
    spread_.light(std::ranges::any_of(session.tracks, [](const Track& track) { return track.pan != 0.0; }));
    finish_.light(session.finishing != Finishing{});
}

void SettingsBar::paint(juce::Graphics& g) {
    for (const Component* control :
         std::initializer_list<const Component*>{&model_, &template_, &mode_, &amount_, &focus_})
        write(g, control->getTitle(), control->getBounds().withWidth(66).translated(-72, 0), Type::small, colours::soft,
              juce::Justification::centredRight);
}

void SettingsBar::resized() {
    Area bar = getLocalBounds();
    const auto next = [&bar](int label, int width) { return bar.removeFromLeft(label + width).withTrimmedLeft(label); };
    model_.setBounds(next(44, 104));
    template_.setBounds(next(76, 124));
    mode_.setBounds(next(56, 84));
    amount_.setBounds(next(70, 134));
    autoAmount_.setBounds(next(8, 52));
    focus_.setBounds(next(60, 124));
    spread_.setBounds(next(20, 72));
    finish_.setBounds(next(8, 64));
}

} // namespace poise::ui
