#include "app/desktop/stems_page.h"

namespace poise::ui {

StemsPage::StemsPage(std::shared_ptr<Song> song, std::function<void(const std::function<void()>&)> attempt,
                     std::function<void()> browseForTemplate)
    : song_(std::move(song)), attempt_(std::move(attempt)),
      play_(
          *this, "Play", "Play or pause (space)", [this] { togglePlaying(); }, colours::good),
      loop_(*this, "Loop", "Loop the marked part, or the whole song (L)", [this] { toggleLoop(); }),
      before_(*this, "As it came", "Hear the faders as they came, as loud as the mix (1)",
              [this] { hear(Version::asItCame); }),
      mix_(*this, "Mix", "Hear the mix (2)", [this] { hear(Version::mix); }),
      other_(*this, "Other model", "Hear the mix that another model makes, as loud as this one (3)",
             [this] { hear(Version::otherModel); }),
      otherModel_(*this, "Other model", "The model to compare with", modelChoices(),
                  [this](const std::string&) { hear(Version::otherModel); }),
      settings_(*song_, std::move(browseForTemplate)), strips_(*song_, Venue::song), ruler_(*this, song_->transport),
      masking_(*this, *song_), pattern_(*this, *song_), master_(*this, *song_) {
    otherModel_.showChosen(song_->session().model.info->name == "gm" ? "ebu" : "gm");
    addAndMakeVisible(settings_);
    addAndMakeVisible(strips_);
    ruler_.toFront(false);
}

void StemsPage::togglePlaying() {
    attempt_([this] { song_->transport.setPlaying(!song_->transport.playing()); });
}

void StemsPage::toggleLoop() {
    Transport::Loop loop = song_->transport.loop();
    loop.on = !loop.on;
    song_->transport.setLoop(loop);
}

void StemsPage::hear(Version version) {
    song_->transport.version = version;
    if (version == Version::otherModel) song_->preview.compareWith(findModel(otherModel_.chosen()));
}

bool StemsPage::obey(const juce::KeyPress& key) {
    if (key.getModifiers().isCommandDown()) return strips_.obey(key);
    const juce::juce_wchar typed = juce::CharacterFunctions::toLowerCase(key.getTextCharacter());
    if (key == juce::KeyPress::spaceKey)
        togglePlaying();
    else if (typed == 'l')
        toggleLoop();
    else if (typed >= '1' && typed <= '3')
        hear(static_cast<Version>(typed - '1'));
    else
        return strips_.obey(key) || ruler_.keyPressed(key);
    return true;
}

void StemsPage::refresh() {
    Transport& transport = song_->transport;
    play_.setButtonText(transport.playing() ? "Pause" : "Play");
    play_.setTitle(play_.getButtonText());
    play_.light(true);
    loop_.light(transport.loop().on);
    for (const auto& [key, version] :
         {std::pair(&before_, Version::asItCame), {&mix_, Version::mix}, {&other_, Version::otherModel}}) {
        key->light(transport.version == version);
        key->setButtonText(transport.version == version && !transport.isReady(version) ? "Preparing..."
                                                                                       : key->getTitle());
    }

    strips_.refresh();
    settings_.refresh();
    transport.selected = strips_.selected();
    ruler_.refresh();
    masking_.refresh();
    master_.refresh();
    const std::tuple state(song_->preview.solved().get(), song_->preview.upToDate(), transport.playing());
    if (std::exchange(drawnFor_, state) != state || transport.playing()) {
        pattern_.repaint();
        master_.repaint();
    }
    const juce::String clock = clockText(transport.seconds()) + " / " + clockText(transport.length());
    if (std::exchange(clock_, clock) != clock) repaint(clockArea_);
}

void StemsPage::paint(juce::Graphics& g) {
    write(g, clock_, clockArea_, Type::strong);
}

void StemsPage::resized() {
    Area area = getLocalBounds().reduced(12, 0);
    Area bar = area.removeFromTop(44).reduced(0, 7);
    const auto left = [&bar](int width, int gap) { return bar.removeFromLeft(width + gap).withTrimmedRight(gap); };
    play_.setBounds(left(72, 6));
    loop_.setBounds(left(56, 12));
    clockArea_ = left(104, 0);
    before_.setBounds(left(96, 2));
    mix_.setBounds(left(56, 2));
    other_.setBounds(left(104, 2));
    otherModel_.setBounds(left(104, 0));
    settings_.setBounds(area.removeFromTop(32).withTrimmedBottom(4));

    Area panels = area.removeFromBottom(std::clamp(getHeight() / 4, 148, 200));
    master_.setBounds(panels.removeFromRight(320));
    pattern_.setBounds(panels.removeFromRight(panels.getWidth() * 9 / 20).withTrimmedRight(8));
    masking_.setBounds(panels.withTrimmedRight(8));
    strips_.setBounds(area.withTrimmedBottom(8));
    ruler_.setBounds(strips_.lanes() + strips_.getPosition());
}

} // namespace poise::ui
