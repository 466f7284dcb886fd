#pragma once

#include "app/ui/theme.h"
#include "engine/support/limits.h"

/// Controls that cannot be made without an accessible name and a tooltip. Tab reaches each; a click leaves the keyboard
/// where it was, so that space always plays.
namespace poise::ui {

template <class Control>
void introduce(Control& control, juce::Component& parent, const juce::String& name, const juce::String& tip) {
    control.setTitle(name);
    control.setTooltip(tip);
    control.setHelpText(tip);
    control.setWantsKeyboardFocus(true);
    control.setMouseClickGrabsKeyboardFocus(std::is_base_of_v<juce::TextEditor, Control>);
    parent.addAndMakeVisible(control);
}

/// A push button.
class Key : public juce::TextButton {
public:
    /// `lit` is its colour while it is on.
    Key(Component& parent, const juce::String& label, const juce::String& tip, std::function<void()> action,
        juce::Colour lit = colours::accent);

    void light(bool on) { setToggleState(on, juce::dontSendNotification); }

    /// Left-aligned text with no face.
    void makeBare(juce::Colour colour);
};

/// A menu for choosing one of several names.
class Choice final : public juce::ComboBox {
public:
    Choice(Component& parent, const juce::String& name, const juce::String& tip, std::vector<std::string> options,
           std::function<void(const std::string&)> choose);

    void offer(std::vector<std::string> options);

    /// It need not be among the options.
    void showChosen(std::string_view option);
    std::string chosen() const { return getText().toStdString(); }

private:
    std::vector<std::string> options_;
    std::string shown_;
};

/// A field for one line of text.
class Entry final : public juce::TextEditor {
public:
    /// `commit` gets the text when Enter is pressed or the keyboard leaves, if it has been changed.
    Entry(Component& parent, const juce::String& name, const juce::String& tip,
          std::function<void(const std::string&)> commit = {});

    /// Unless it is being typed in.
    void showText(std::string_view text);
    void replaceText(std::string_view text);
    std::string typed() const { return getText().trim().toStdString(); }

private:
    juce::String shown_;
};

/// A slider that moves from where it is, and never jumps to a click. A double click or Delete resets it.
class Bar final : public juce::Slider {
public:
    enum class Kind { target, fader, pan };

    struct Look {
        std::optional<double> value{};
        std::optional<double> level{}; ///< Drawn under it: what a target has achieved.
        juce::Colour colour = colours::accent;
        bool isOwn = false; ///< Set by hand.

        bool operator==(const Look&) const = default;
    };

    /// `change` gets nothing for a reset.
    Bar(Component& parent, Kind kind, const juce::String& name, const juce::String& tip, Limits range,
        std::function<void(std::optional<double>)> change);

    /// Call it many times a second: a fader glides to where it has been put.
    void show(const Look& look);

    /// By so many key presses.
    void nudge(int steps);

    std::function<void()> onRelease = [] {};

private:
    void paint(juce::Graphics& g) override;
    void paintLevel(juce::Graphics& g, juce::Rectangle<float> rail);
    bool keyPressed(const juce::KeyPress& key) override;
    void mouseDoubleClick(const juce::MouseEvent&) override { reset(); }
    juce::String getTextFromValue(double value) override;
    void reset();

    Kind kind_;
    std::function<void(std::optional<double>)> change_;
    Look look_;
    double drawn_ = 0.0;
    bool wasHeld_ = false; ///< The end of a drag is told a moment later, and must not be undone before that.
};

} // namespace poise::ui
