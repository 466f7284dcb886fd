#include "app/plugin/editor.h"

#include "app/ui/strip_list.h"
#include "app/ui/surface.h"

namespace poise::ui {
namespace {

class EditorView final : public Surface {
public:
    explicit EditorView(Processor& processor)
        : processor_(processor), parameters_(processor.parameters),
          mode_(*this, "Mode", "Ride a band's faders, or share gain among talkers", {"Ride", "Speech"},
                [this](const std::string&) { set(*parameters_.mode, mode_.getSelectedItemIndex()); }),
          output_(*this, "Output", "The mix on the first two outputs, or each channel back on its own",
                  {"Stereo mix", "In place"},
                  [this](const std::string&) { set(*parameters_.output, output_.getSelectedItemIndex()); }),
          template_(*this, "Template",
                    "The balance to aim for. With any but equal, leave out the channels that you do not use",
                    builtInTemplateNames(), [this](const std::string& name) { processor_.setTemplate(name); }),
          master_(*this, Bar::Kind::fader, "Master", "The level of the stereo mix, in dB", {-48.0, 18.0},
                  [this](std::optional<double> db) { processor_.touch(*parameters_.master, db.value_or(0.0)); }),
          check_(
              *this, "Sound check",
              "Learn each automatic channel's level afresh. Ending it locks the pre-amps, which are then saved",
              [this] { set(*parameters_.soundCheck, check_.getToggleState() ? 0 : 1); }, colours::warning),
          freeze_(
              *this, "Freeze all", "Every automatic fader holds where it is",
              [this] { set(*parameters_.freeze, freeze_.getToggleState() ? 0 : 1); }, colours::ice),
          strips_(processor, Venue::stage) {
        setTitle("Poise");
        master_.onRelease = [this] { processor_.endGesture(); };
        addAndMakeVisible(strips_);
        refresh();
    }

    void refresh() override {
        const InsertParameters now = parameters_.values();
        mode_.showChosen(parameters_.mode->getCurrentValueAsText().toStdString());
        output_.showChosen(parameters_.output->getCurrentValueAsText().toStdString());
        template_.showChosen(processor_.templateName());
        master_.show({now.masterDb});
        check_.light(now.soundCheck);
        freeze_.light(now.frozen);
        strips_.refresh();
        if (const std::string trouble = processor_.trouble(); std::exchange(trouble_, trouble) != trouble) repaint();
        if (const bool newNames = processor_.hasNewNames(); std::exchange(newNames_, newNames) != newNames) repaint();
    }

private:
    void set(HostParameters::Parameter& parameter, int value) {
        processor_.touch(parameter, value);
        processor_.endGesture();
    }

    bool keyPressed(const juce::KeyPress& key) override { return strips_.obey(key); }

    void paint(juce::Graphics& g) override {
        Surface::paint(g);
        g.setColour(colours::panel);
        g.fillRect(getLocalBounds().withHeight(56));
        write(g, "Poise", {16, 0, 70, 56}, Type::heading);
        for (const Component* control : std::initializer_list<const Component*>{&mode_, &output_, &template_, &master_})
            write(g, control->getTitle(), control->getBounds().withWidth(66).translated(-72, 0), Type::small,
                  colours::soft, juce::Justification::centredRight);
        const Area foot = getLocalBounds().removeFromBottom(24).reduced(12, 0);
        if (!trouble_.empty())
            write(g, textOf(trouble_), foot, Type::body, colours::bad);
        else if (newNames_)
            write(g, "A new name changes no level. Choose a template to set the roles from the new names.", foot,
                  Type::small, colours::soft);
    }

    void resized() override {
        Area area = getLocalBounds().reduced(12, 0);
        Area bar = area.removeFromTop(56).reduced(0, 13).withTrimmedLeft(70);
        const auto next = [&bar](int label, int width) {
            return bar.removeFromLeft(label + width).withTrimmedLeft(label);
        };
        mode_.setBounds(next(50, 90));
        output_.setBounds(next(62, 116));
        template_.setBounds(next(76, 124));
        master_.setBounds(next(62, 150));
        freeze_.setBounds(bar.removeFromRight(140).expanded(0, 4));
        check_.setBounds(bar.removeFromRight(124).withTrimmedRight(8));
        strips_.setBounds(area.withTrimmedBottom(24));
    }

    Processor& processor_;
    const HostParameters& parameters_;
    Choice mode_, output_, template_;
    Bar master_;
    Key check_, freeze_;
    StripList strips_;
    std::string trouble_;
    bool newNames_ = false;
};

} // namespace

Editor::Editor(Processor& owner) : AudioProcessorEditor(owner), view_(std::make_unique<EditorView>(owner)) {
    addAndMakeVisible(*view_);
    setResizable(true, true);
    setResizeLimits(1100, 240, 4096, 4096);
    setSize(1120, 108 + Strip::height * std::max(owner.getMainBusNumInputChannels(), 5));
}

} // namespace poise::ui
