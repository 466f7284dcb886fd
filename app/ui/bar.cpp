#include "app/ui/bar.h"

#include "app/strips/typed_values.h"
#include "app/ui/controls.h"
#include "engine/session/panning.h"

#include <fmt/format.h>

namespace poise::ui {
namespace {

struct BarSteps {
    double drag, key;
    double pixelsPerUnit;
};

BarSteps stepsOf(Bar::Kind kind) {
    switch (kind) {
    case Bar::Kind::pan: return {0.05, 0.1, 80.0};
    case Bar::Kind::percent: return {1.0, 5.0, 1.5};
    default: return {0.1, 0.5, 5.0};
    }
}

} // namespace

Bar::Bar(Component& parent, Kind kind, const juce::String& name, const juce::String& tip, Limits range,
         std::function<void(std::optional<double>)> change)
    : Slider(LinearHorizontal, NoTextBox), kind_(kind), change_(std::move(change)) {
    introduce(*this, parent, name, tip);
    setRange(range.lowest, range.highest, stepsOf(kind).drag);
    setSliderSnapsToMousePosition(false);
    setMouseDragSensitivity(juce::roundToInt(stepsOf(kind).pixelsPerUnit * (range.highest - range.lowest)));
    setScrollWheelEnabled(false);
    onValueChange = [this] { change_(getValue()); };
    onDragEnd = [this] { onRelease(); };
}

void Bar::show(const Look& look) {
    const double value = getRange().clipValue(look.value.value_or(0.0));
    const bool held = isMouseButtonDown();
    if (!held && !wasHeld_) setValue(value, juce::dontSendNotification);
    wasHeld_ = held;
    const double drawn =
        held || kind_ != Kind::fader || std::abs(value - drawn_) < 0.1 ? value : drawn_ + 0.25 * (value - drawn_);
    if (look != look_ || drawn != drawn_) repaint();
    look_ = look;
    drawn_ = drawn;
}

void Bar::nudge(int steps) {
    if (!look_.value) return;
    // A value that lies beyond the bar may come back, but go no further.
    look_.value = getRange().getUnionWith(*look_.value).clipValue(*look_.value + steps * stepsOf(kind_).key);
    change_(look_.value);
    onRelease();
    repaint();
}

void Bar::reset() {
    change_(std::nullopt);
    onRelease();
}

bool Bar::keyPressed(const juce::KeyPress& key) {
    using Press = juce::KeyPress;
    if (key == Press::rightKey)
        nudge(1);
    else if (key == Press::leftKey)
        nudge(-1);
    else if (key == Press::deleteKey || key == Press::backspaceKey)
        reset();
    else
        return key == Press::returnKey && startTyping();
    return true;
}

/// A press there never drags, or a click that slipped would change the value that it was meant to open.
bool Bar::beganOnNumber(const juce::MouseEvent& event) const {
    return typing_ && event.getMouseDownX() >= getWidth() - Theme::readoutWidth;
}

void Bar::mouseDown(const juce::MouseEvent& event) {
    if (!beganOnNumber(event)) Slider::mouseDown(event);
}

void Bar::mouseDrag(const juce::MouseEvent& event) {
    if (!beganOnNumber(event)) Slider::mouseDrag(event);
}

void Bar::mouseUp(const juce::MouseEvent& event) {
    if (beganOnNumber(event))
        startTyping();
    else
        Slider::mouseUp(event);
}

void Bar::mouseDoubleClick(const juce::MouseEvent& event) {
    if (!beganOnNumber(event)) reset();
}

void Bar::allowTyping(std::string unit, Limits limits, std::function<void(double)> enter) {
    typing_ = Typing{std::move(unit), limits, std::move(enter)};
    setTooltip(getTooltip() + ". Click the number to type one");
    setHelpText(getTooltip());
}

bool Bar::startTyping() {
    if (!typing_ || !look_.value || !isVisible() || !isEnabled()) return false;
    if (!editor_)
        editor_ = std::make_unique<ValueEditor>(*this, typingAdvice(),
                                                [this](const std::string& text) { return acceptTyped(text); });
    editor_->setBounds(getLocalBounds().removeFromRight(72));
    editor_->open(getTextFromValue(*look_.value));
    return true;
}

juce::String Bar::typingAdvice() const {
    if (kind_ == Kind::pan) return "Type a pan from L100 to R100, or C for the centre";
    return fmt::format("Type a number from {} to {} {}", typing_->limits.lowest, typing_->limits.highest,
                       typing_->unit);
}

bool Bar::acceptTyped(const std::string& text) {
    const auto value = kind_ == Kind::pan ? parseTypedPan(text) : parseTypedNumber(text, typing_->unit);
    if (!value || !typing_->limits.hold(*value)) return false;
    if (typing_->enter)
        typing_->enter(*value);
    else
        change_(value);
    onRelease();
    return true;
}

juce::String Bar::getTextFromValue(double value) {
    if (kind_ == Kind::percent) return juce::String(juce::roundToInt(value)) + " %";
    if (kind_ != Kind::pan) return signedText(value);
    return std::abs(value) < 0.005 ? "C" : panText(value);
}

void Bar::paint(juce::Graphics& g) {
    if (!look_.value) return;
    const auto middle = static_cast<float>(getHeight()) / 2.0F;
    const juce::Rectangle<float> rail({getPositionOfValue(getMinimum()), middle - 2.0F},
                                      {getPositionOfValue(getMaximum()), middle + 2.0F});
    g.setColour(colours::line);
    g.fillRoundedRectangle(rail, 2.0F);
    if (kind_ == Kind::fader || kind_ == Kind::pan)
        g.fillRect(getPositionOfValue(0.0) - 0.5F, middle - 7.0F, 1.0F, 14.0F);
    if (look_.level) paintLevel(g, rail);

    const juce::Point at(getPositionOfValue(drawn_), middle);
    g.setColour(look_.isOwn ? colours::accent : colours::ink);
    juce::Path handle;
    if (kind_ == Kind::target) handle.addPolygon(at, 4, 7.0F);
    if (kind_ == Kind::fader) handle.addRoundedRectangle(juce::Rectangle(9.0F, 18.0F).withCentre(at), 2.5F);
    if (kind_ == Kind::pan || kind_ == Kind::percent) handle.addEllipse(juce::Rectangle(9.0F, 9.0F).withCentre(at));
    g.fillPath(handle);
    write(g, getTextFromValue(*look_.value), getLocalBounds().removeFromRight(Theme::readoutWidth).withTrimmedLeft(2),
          Type::body, look_.isOwn ? colours::accent : colours::ink,
          kind_ == Kind::pan ? juce::Justification::centredLeft : juce::Justification::centredRight);
}

void Bar::paintLevel(juce::Graphics& g, juce::Rectangle<float> rail) {
    const double share = valueToProportionOfLength(getRange().clipValue(look_.level.value_or(0.0)));
    g.setColour(look_.colour);
    g.fillRoundedRectangle(rail.withWidth(rail.getWidth() * static_cast<float>(share)), 2.0F);
}

} // namespace poise::ui
