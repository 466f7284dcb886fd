#pragma once

#include <juce_gui_basics/juce_gui_basics.h>

#include <optional>

/// The one look of the app and the plug-in.
namespace poise::ui {

using Area = juce::Rectangle<int>;

namespace colours {
inline const juce::Colour window{0xFF14161BU}, panel{0xFF1C1F26U}, raised{0xFF2A2E38U}, line{0xFF343945U};
inline const juce::Colour ink{0xFFE9EBEFU}, soft{0xFF9AA2B1U}, accent{0xFF6EA3FFU};
inline const juce::Colour good{0xFF52C08AU}, warning{0xFFEEB054U}, bad{0xFFF0626EU}, ice{0xFF7FD4EBU};
} // namespace colours

enum class Type { small, body, strong, heading, large };
juce::Font fontOf(Type type);

/// In pixels, on one line.
int widthOf(const juce::String& text, Type type);

/// The same, unless the text is in a script that it lacks, such as Chinese.
juce::Font fontFor(const juce::String& text, Type type);

/// Any bytes, as one line of text.
juce::String textOf(std::string_view text);

/// To one place, with its sign. A dash for nothing.
juce::String signedText(std::optional<double> value);

/// Such as "3:07".
juce::String clockText(double seconds);

void write(juce::Graphics& g, const juce::String& text, Area area, Type type = Type::body,
           juce::Colour colour = colours::ink, juce::Justification justification = juce::Justification::centredLeft);
void fillCard(juce::Graphics& g, Area area, juce::Colour colour = colours::panel);

/// The look of every control.
class Theme final : public juce::LookAndFeel_V4 {
public:
    Theme();

    void drawButtonBackground(juce::Graphics& g, juce::Button& button, const juce::Colour& colour, bool over,
                              bool down) override;
    void drawButtonText(juce::Graphics& g, juce::TextButton& button, bool over, bool down) override;
    void drawToggleButton(juce::Graphics& g, juce::ToggleButton& button, bool over, bool down) override;
    void drawComboBox(juce::Graphics& g, int width, int height, bool down, int, int, int, int,
                      juce::ComboBox& box) override;
    void positionComboBoxText(juce::ComboBox& box, juce::Label& label) override;
    void fillTextEditorBackground(juce::Graphics& g, int width, int height, juce::TextEditor& editor) override;
    void drawTextEditorOutline(juce::Graphics&, int, int, juce::TextEditor&) override {}
    juce::Font getPopupMenuFont() override { return fontOf(Type::body); }
    Area getTooltipBounds(const juce::String& text, juce::Point<int> at, Area parent) override;
    void drawTooltip(juce::Graphics& g, const juce::String& text, int width, int height) override;
    juce::Slider::SliderLayout getSliderLayout(juce::Slider& slider) override;

    /// The room on the right of a slider for its value.
    static constexpr int readoutWidth = 46;
};

} // namespace poise::ui
