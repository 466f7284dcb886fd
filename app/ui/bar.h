#pragma once

#include "app/ui/value_editor.h"
#include "engine/support/limits.h"

namespace poise::ui {

/// A slider that moves from where it is, and never jumps to a click. A double click or Delete resets it.
class Bar final : public juce::Slider {
public:
    enum class Kind { target, fader, pan, percent };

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

    /// From now on, Enter or a click on its number opens a field for a value within `limits`. The value goes to
    /// `enter`, or else to `change`.
    void allowTyping(std::string unit, Limits limits, std::function<void(double)> enter = {});

    /// Opens that field. Returns whether it could.
    bool startTyping();

    std::function<void()> onRelease = [] {};

private:
    struct Typing {
        std::string unit;
        Limits limits;
        std::function<void(double)> enter;
    };

    void paint(juce::Graphics& g) override;
    void paintLevel(juce::Graphics& g, juce::Rectangle<float> rail);
    bool keyPressed(const juce::KeyPress& key) override;
    bool beganOnNumber(const juce::MouseEvent& event) const;
    void mouseDown(const juce::MouseEvent& event) override;
    void mouseDrag(const juce::MouseEvent& event) override;
    void mouseUp(const juce::MouseEvent& event) override;
    void mouseDoubleClick(const juce::MouseEvent& event) override;
    juce::String getTextFromValue(double value) override;
    void reset();
    bool acceptTyped(const std::string& text);
    juce::String typingAdvice() const;

    Kind kind_;
    std::function<void(std::optional<double>)> change_;
    std::optional<Typing> typing_;
    std::unique_ptr<ValueEditor> editor_; ///< Null until it is first needed.
    Look look_;
    double drawn_ = 0.0;
    bool wasHeld_ = false; ///< The end of a drag is told a moment later, and must not be undone before that.
};

} // namespace poise::ui
