#pragma once

#include "app/ui/theme.h"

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

/// Disables a control that was made with `introduce`, and has its tooltip say why. An empty reason enables it.
template <class Control>
void disableFor(Control& control, const juce::String& reason) {
    control.setEnabled(reason.isEmpty());
    control.setTooltip(reason.isEmpty() ? control.getHelpText() : reason);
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

/// A box to tick.
class Tick final : public juce::ToggleButton {
public:
    Tick(Component& parent, const juce::String& label, const juce::String& tip, std::function<void()> action = {});

    void show(bool on) { setToggleState(on, juce::dontSendNotification); }
};

/// A menu for choosing one of several names.
class Choice final : public juce::ComboBox {
public:
    Choice(Component& parent, const juce::String& name, const juce::String& tip, std::vector<std::string> options,
           std::function<void(const std::string&)> choose);

    void offer(std::vector<std::string> options);

    /// Offers them unless it already does, and returns whether they are new.
    bool keepOffering(std::vector<std::string> options);
    const std::vector<std::string>& options() const noexcept { return options_; }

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

} // namespace poise::ui
