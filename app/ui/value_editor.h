#pragma once

#include "app/ui/theme.h"

namespace poise::ui {

/// The field in which a control's value is typed. It lies over the control, and shows only while it has the keyboard.
/// Enter gives the value, as does leaving the field after a change. Escape gives nothing.
class ValueEditor final : public juce::TextEditor {
public:
    /// `accept` returns false for text that it refuses. After Enter the field then stays open, and shows `advice`.
    ValueEditor(Component& control, const juce::String& advice, std::function<bool(const std::string&)> accept);

    void open(const juce::String& text);

    bool keyPressed(const juce::KeyPress& key) override;

private:
    void focusLost(FocusChangeType cause) override;
    void refuse();
    void close();

    std::function<bool(const std::string&)> accept_;
    std::optional<juce::String> openedWith_; ///< Empty while it is closed.
    bool controlHadKeyboard_ = false;
};

} // namespace poise::ui
