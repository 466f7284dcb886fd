#include "app/ui/controls.h"

namespace poise::ui {

Key::Key(Component& parent, const juce::String& label, const juce::String& tip, std::function<void()> action,
         juce::Colour lit)
    : TextButton(label) {
    introduce(*this, parent, label, tip);
    setColour(buttonOnColourId, lit);
    onClick = std::move(action);
}

void Key::makeBare(juce::Colour colour) {
    setColour(buttonColourId, juce::Colours::transparentBlack);
    setColour(textColourOffId, colour);
}

Tick::Tick(Component& parent, const juce::String& label, const juce::String& tip, std::function<void()> action)
    : ToggleButton(label) {
    introduce(*this, parent, label, tip);
    onClick = std::move(action);
}

Choice::Choice(Component& parent, const juce::String& name, const juce::String& tip, std::vector<std::string> options,
               std::function<void(const std::string&)> choose) {
    introduce(*this, parent, name, tip);
    offer(std::move(options));
    onChange = [this, choose = std::move(choose)] {
        if (choose && getSelectedId() > 0) choose(options_[static_cast<std::size_t>(getSelectedId() - 1)]);
    };
}

void Choice::offer(std::vector<std::string> options) {
    options_ = std::move(options);
    clear(juce::dontSendNotification);
    for (const std::string& option : options_) addItem(textOf(option), getNumItems() + 1);
}

bool Choice::keepOffering(std::vector<std::string> options) {
    if (options == options_) return false;
    shown_.clear();
    offer(std::move(options));
    return true;
}

void Choice::showChosen(std::string_view option) {
    // The user's choice is told a moment after it is made, and must not be undone before that.
    if (std::exchange(shown_, option) != option) setText(textOf(option), juce::dontSendNotification);
}

Entry::Entry(Component& parent, const juce::String& name, const juce::String& tip,
             std::function<void(const std::string&)> commit) {
    introduce(*this, parent, name, tip);
    setFont(fontOf(Type::body));
    setJustification(juce::Justification::centredLeft);
    setIndents(8, 0);
    setSelectAllWhenFocused(true);
    setEscapeAndReturnKeysConsumed(commit != nullptr);
    if (!commit) return;
    onFocusLost = [this, commit = std::move(commit)] {
        if (std::exchange(shown_, getText()) != getText()) commit(typed());
    };
    onReturnKey = onFocusLost;
}

void Entry::showText(std::string_view text) {
    if (getText() == shown_ && shown_ != textOf(text)) replaceText(text);
}

void Entry::replaceText(std::string_view text) {
    shown_ = textOf(text);
    setText(shown_, false);
    applyFontToAllText(fontFor(shown_, Type::body));
}

} // namespace poise::ui
