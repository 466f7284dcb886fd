#include "app/desktop/live_page.h"

#include "engine/session/socket_list.h"

#include <fmt/format.h>

namespace poise::ui {
namespace {

constexpr std::string_view defaultDevice = "Default";

} // namespace

LivePage::LivePage(Stage& stage, Prompts& prompts)
    : stage_(stage),
      device_(*this, "Device", "The audio device. The default is JACK if it is running, or else ALSA's", {}, {}),
      inputs_(*this, "Inputs", "The inputs to mix, such as 1-8,11; 9+10 is a stereo pair",
              [this](const std::string& list) { stage_.setInputs(list); }),
      outputs_(*this, "Outputs", "Where the mix goes, such as 1+2",
               [this](const std::string& pair) { stage_.setOutputs(pair); }),
      mode_(*this, "Mode", "Ride a band's faders, or share gain among talkers", {"ride", "speech"},
            [this](const std::string& name) { stage_.setMode(mixModes.parse(name)); }),
      template_(*this, "Template", "The balance to aim for", builtInTemplateNames(),
                [this](const std::string& name) { stage_.set("/poise/template", name); }),
      start_(
          *this, "Start audio", "Open the device and mix, or stop",
          [this, &prompts] {
              stage_.status() ? prompts.confirmStop()
                              : stage_.start(device_.chosen() == defaultDevice ? "" : device_.chosen());
          },
          colours::good),
      strips_(stage, Venue::stage), drawers_(*this, stage, strips_, prompts),
      check_(
          *this, "Sound check", "Learn each automatic channel's level afresh. Ending it locks the pre-amps",
          [this] { stage_.flip("/poise/soundcheck"); }, colours::warning),
      master_(*this, Bar::Kind::fader, "Master", "The level of the mix, in dB. Double-click for 0", {-48.0, 18.0},
              [this](std::optional<double> db) { stage_.setNumber("/poise/main/master", db.value_or(0.0)); }),
      hold_(*this, "Hold my mix", "Take the faders as they stand in place of the targets",
            [this] { stage_.set("/poise/hold", 1); }),
      bypass_(
          *this, "Bypass", "Every automatic fader goes back to its checked gain, and talkers share the gain evenly",
          [this] { stage_.flip("/poise/bypass"); }, colours::warning),
      freeze_(
          *this, "Freeze all", "Every automatic fader holds where it is (space)",
          [this] { stage_.flip("/poise/freeze"); }, colours::ice) {
    device_.showChosen(defaultDevice);
    addAndMakeVisible(strips_, 0); // Under the drawers.
}

/// Looking for devices opens each, so it waits until they are wanted, and never happens in a show.
void LivePage::visibilityChanged() {
    if (!isVisible() || stage_.status() != nullptr) return;
    std::vector names{std::string(defaultDevice)};
    for (const DeviceInfo& device : AudioSystem::devices()) names.push_back(device.fullName());
    const juce::String chosen = device_.getText();
    device_.offer(names);
    device_.setText(chosen, juce::dontSendNotification);
}

bool LivePage::obey(const juce::KeyPress& key) {
    if (key == juce::KeyPress::spaceKey)
        freeze_.onClick();
    else if (key == juce::KeyPress::escapeKey)
        drawers_.close();
    else
        return strips_.obey(key);
    return true;
}

juce::String LivePage::advice() const {
    const Controls& controls = stage_.show().controls();
    if (stage_.deskState() == DeskState::connecting) return "Poise is waiting for the desk to answer.";
    if (!stage_.status()) return "Choose the inputs, name the channels, and start the audio.";
    if (!stage_.status()->connected) return "The device is lost. Poise is looking for it, and the faders hold.";
    if (stage_.deskState() == DeskState::lost) return "The desk is lost. Poise is looking for it.";
    if (controls.soundCheck) return "Have each play alone for ten seconds, then all together. Then go.";
    if (controls.bypassed && !controls.frozen) return "Bypassed: every fader is at its checked gain.";
    return controls.frozen ? "Every fader is frozen." : "Show: Poise is riding the automatic faders.";
}

void LivePage::showSetUp() {
    const juce::String obstacle = sentenceOf(stage_.setUpObstacle());
    for (Choice* choice : {&device_, &mode_}) disableFor(*choice, obstacle);
    disableFor(inputs_, obstacle);
    disableFor(outputs_, stage_.playsMainMix() ? obstacle : "The desk makes the mix, so Poise does not play its own.");
    const Session& session = stage_.show().session();
    inputs_.showText(stage_.inputs());
    outputs_.showText(stage_.playsMainMix() ? socketsText(session.mainMix.outputs) : "desk");
    mode_.showChosen(mixModes.nameOf(session.mode));
    template_.showChosen(session.mixTemplate.name);
}

void LivePage::refresh() {
    const Show& show = stage_.show();
    const bool running = stage_.status() != nullptr;
    showSetUp();
    start_.setButtonText(running ? "Stop audio" : "Start audio");
    start_.light(!running);
    disableFor(check_, running ? "" : "Start the audio first.");
    check_.light(running && show.controls().soundCheck);
    check_.setButtonText(check_.getToggleState() ? "End check and go" : "Sound check");
    bypass_.light(show.controls().bypassed);
    freeze_.light(show.controls().frozen);
    freeze_.setButtonText(show.controls().frozen ? "Frozen" : "Freeze all");
    for (Key* key : {&start_, &check_}) key->setTitle(key->getButtonText());
    master_.show({show.mix(0).masterDb});
    strips_.refresh();
    drawers_.refresh();
    showStatus();
}

void LivePage::showStatus() {
    const RigStatus* status = stage_.status();
    const bool running = status != nullptr;
    const OutputReading& bus = stage_.readings().buses.front();
    std::array text{advice(), juce::String("No audio is running")};
    if (running)
        text[1] = textOf(fmt::format("{}, {} Hz     Load {:.0f}%     Dropouts {}     Peak {:.0f} dBFS{}",
                                     status->device.fullName(), status->sampleRateHz, 100.0 * status->load,
                                     status->dropouts, bus.peakDbfs, bus.limiterDb < -0.1 ? ", limiting" : ""));
    troubled_ = running && (!status->connected || status->dropouts > 0);
    if (std::exchange(status_, text) != text) repaint(statusArea_);
}

void LivePage::paint(juce::Graphics& g) {
    for (const Component* control :
         std::initializer_list<const Component*>{&device_, &inputs_, &outputs_, &mode_, &template_})
        write(g, control->getTitle(), control->getBounds().withWidth(66).translated(-72, 0), Type::small, colours::soft,
              juce::Justification::centredRight);
    fillCard(g, getLocalBounds().reduced(12, 0).removeFromBottom(84));
    write(g, status_[0], statusArea_.withHeight(26), Type::strong);
    write(g, status_[1], statusArea_.withTrimmedTop(26), Type::body, troubled_ ? colours::warning : colours::soft);
    write(g, "Master, dB", master_.getBounds().translated(6, -24), Type::small, colours::soft);
}

void LivePage::resized() {
    Area area = getLocalBounds().reduced(12, 0);
    Area bar = area.removeFromTop(48).reduced(0, 9);
    const auto next = [&bar](int label, int width) { return bar.removeFromLeft(label + width).withTrimmedLeft(label); };
    device_.setBounds(next(48, 220));
    inputs_.setBounds(next(62, 160));
    outputs_.setBounds(next(72, 60));
    mode_.setBounds(next(56, 90));
    template_.setBounds(next(78, 124));
    start_.setBounds(bar.removeFromRight(120));

    Area foot = area.removeFromBottom(84).reduced(14);
    freeze_.setBounds(foot.removeFromRight(150));
    Area keys = foot.removeFromRight(120).withTrimmedRight(10);
    hold_.setBounds(keys.removeFromTop(26));
    bypass_.setBounds(keys.removeFromBottom(26));
    master_.setBounds(foot.removeFromRight(170).withTrimmedRight(20).withTrimmedTop(28));
    check_.setBounds(foot.removeFromLeft(160).reduced(0, 8));
    statusArea_ = foot.reduced(18, 2);
    area.removeFromBottom(8);
    strips_.setBounds(area.withTrimmedTop(DrawerRow::height));
    drawers_.place(area);
}

} // namespace poise::ui
