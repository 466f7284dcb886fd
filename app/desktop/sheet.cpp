#include "app/desktop/sheet.h"

namespace poise::ui {
namespace {

constexpr int sheetWidth = 560, sheetMargin = 24;

} // namespace

Sheet::Sheet(const juce::String& title, const juce::String& text, const std::vector<Answer>& answers,
             std::shared_ptr<Component> form)
    : form_(std::move(form)) {
    setTitle(title);
    setDescription(text);
    setWantsKeyboardFocus(true);
    setFocusContainerType(FocusContainerType::keyboardFocusContainer);
    introduce(text_, *this, title, title);
    text_.setMultiLine(true);
    text_.setReadOnly(true);
    text_.setCaretVisible(false);
    text_.setEscapeAndReturnKeysConsumed(false);
    text_.setColour(juce::TextEditor::backgroundColourId, juce::Colours::transparentBlack);
    text_.setColour(juce::TextEditor::textColourId, colours::ink.darker(0.15F));
    text_.setFont(fontFor(text, Type::body));
    text_.setLineSpacing(1.2F);
    text_.setIndents(0, 0);
    text_.setSize(sheetWidth - 2 * sheetMargin, 10);
    text_.setText(text, false);
    text_.setVisible(text.isNotEmpty());
    textHeight_ = text.isEmpty() ? 0 : std::min(text_.getTextHeight() + 12, 360);
    if (form_) addAndMakeVisible(*form_);
    for (const Answer& each : answers)
        keys_.emplace_back(*this, each.label, each.tip, [this, action = each.action] { answer_ = action; });
    keys_.front().light(true);
}

Area Sheet::card() const {
    return getLocalBounds().withSizeKeepingCentre(sheetWidth, 2 * sheetMargin + 84 + textHeight_ +
                                                                  (form_ ? form_->getHeight() : 0));
}

void Sheet::paint(juce::Graphics& g) {
    g.fillAll(juce::Colours::black.withAlpha(0.6F));
    fillCard(g, card().expanded(1), colours::line);
    fillCard(g, card());
    write(g, getTitle(), card().reduced(sheetMargin).withHeight(26), Type::heading);
}

void Sheet::resized() {
    Area area = card().reduced(sheetMargin).withTrimmedTop(38);
    text_.setBounds(area.removeFromTop(textHeight_));
    if (form_) form_->setBounds(area.removeFromTop(form_->getHeight()));
    Area row = area.removeFromBottom(32);
    for (Key& key : keys_) key.setBounds(row.removeFromRight(128).withTrimmedLeft(8));
}

bool Sheet::keyPressed(const juce::KeyPress& key) {
    if (key == juce::KeyPress::returnKey) keys_.front().onClick();
    if (key == juce::KeyPress::escapeKey) keys_.back().onClick();
    return !key.isKeyCode(juce::KeyPress::tabKey) && key != juce::KeyPress::spaceKey; // Space may be a show's freeze.
}

} // namespace poise::ui
