#include "app/ui/value_editor.h"

#include "app/ui/controls.h"
#include "app/ui/surface.h"

namespace poise::ui {

ValueEditor::ValueEditor(Component& control, const juce::String& advice, std::function<bool(const std::string&)> accept)
    : accept_(std::move(accept)) {
    introduce(*this, control, control.getTitle(), advice);
    setFont(fontOf(Type::body));
    setJustification(juce::Justification::centredLeft);
    setIndents(6, 0);
    setPopupMenuEnabled(false);
}

void ValueEditor::open(const juce::String& text) {
    if (openedWith_) return;
    openedWith_ = text;
    controlHadKeyboard_ = getParentComponent()->hasKeyboardFocus(false);
    setTitle(getParentComponent()->getTitle() + " value");
    setColour(highlightColourId, colours::accent);
    setText(text, false);
    setVisible(true);
    if (isShowing()) grabKeyboardFocus();
    selectAll();
}

bool ValueEditor::keyPressed(const juce::KeyPress& key) {
    if (key != juce::KeyPress::returnKey && key != juce::KeyPress::escapeKey) return TextEditor::keyPressed(key);
    if (key == juce::KeyPress::escapeKey || accept_(getText().toStdString()))
        close();
    else
        refuse();
    return true;
}

void ValueEditor::focusLost(FocusChangeType cause) {
    TextEditor::focusLost(cause);
    if (!openedWith_) return;
    if (getText() != *openedWith_) accept_(getText().toStdString());
    close();
}

void ValueEditor::refuse() {
    setColour(highlightColourId, colours::bad);
    selectAll();
    repaint();
    if (auto* surface = findParentComponentOfClass<Surface>(); surface != nullptr && isShowing())
        surface->showTip(*this, getTooltip());
}

void ValueEditor::close() {
    openedWith_.reset();
    auto* surface = findParentComponentOfClass<Surface>();
    if (surface != nullptr) surface->hideTip();
    // Left to itself, the keyboard would go to the control, which a click must not cause.
    Component* next = controlHadKeyboard_ ? getParentComponent() : surface;
    if (hasKeyboardFocus(true) && next != nullptr) next->grabKeyboardFocus();
    setVisible(false);
}

} // namespace poise::ui
