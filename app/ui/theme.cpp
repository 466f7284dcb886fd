#include "app/ui/theme.h"

#include "engine/support/text.h"

#include <fmt/format.h>
#include <fontconfig/fontconfig.h>

namespace poise::ui {
namespace {

juce::String firstInstalled(std::initializer_list<const char*> families) {
    const juce::StringArray installed = juce::Font::findAllTypefaceNames();
    for (const char* family : families)
        if (installed.contains(family)) return family;
    return juce::Font::getDefaultSansSerifFontName();
}

/// Inter 3 and Inter 4 spell it differently.
juce::String semiBoldStyleOf(const juce::String& family) {
    const juce::StringArray styles = juce::Font::findAllTypefaceStyles(family);
    for (const char* style : {"Semi Bold", "SemiBold"})
        if (styles.contains(style)) return style;
    return "Bold";
}

/// JUCE 8 deprecates the constructors that JUCE 7 has.
template <class... Arguments>
juce::Font makeFont(const Arguments&... arguments) {
#if JUCE_MAJOR_VERSION >= 8
    return juce::FontOptions(arguments...).withMetricsKind(juce::TypefaceMetricsKind::legacy);
#else
    return juce::Font(arguments...);
#endif
}

/// The file of the installed font that has most of these letters.
juce::String fontFileFor(const juce::String& text) {
    using Pattern = std::unique_ptr<FcPattern, decltype(&FcPatternDestroy)>;
    const std::unique_ptr<FcCharSet, decltype(&FcCharSetDestroy)> letters(FcCharSetCreate(), FcCharSetDestroy);
    for (const juce::juce_wchar letter : text) FcCharSetAddChar(letters.get(), static_cast<FcChar32>(letter));
    const Pattern wanted(FcNameParse(reinterpret_cast<const FcChar8*>("sans-serif")), FcPatternDestroy);
    FcPatternAddCharSet(wanted.get(), FC_CHARSET, letters.get());
    FcConfigSubstitute(nullptr, wanted.get(), FcMatchPattern);
    FcDefaultSubstitute(wanted.get());
    FcResult result = FcResultNoMatch;
    const Pattern match(FcFontMatch(nullptr, wanted.get(), &result), FcPatternDestroy);
    FcChar8* file = nullptr;
    if (match) FcPatternGetString(match.get(), FC_FILE, 0, &file);
    return file ? juce::String::fromUTF8(reinterpret_cast<const char*>(file)) : "";
}

/// JUCE takes no letters from a second font, and does not read collections, in which most Chinese fonts come.
juce::Typeface::Ptr typefaceFor(const juce::String& text) {
    static std::map<juce::String, juce::Typeface::Ptr> byFile;
    static std::map<juce::String, juce::String> files;
    if (files.size() > 1000) files.clear();
    if (!files.contains(text)) files[text] = fontFileFor(text);
    const juce::String& file = files[text];
    if (juce::MemoryBlock bytes; !byFile.contains(file) && file.isNotEmpty() && juce::File(file).loadFileAsData(bytes))
        byFile[file] = juce::Typeface::createSystemTypefaceFor(bytes.getData(), bytes.getSize());
    return byFile[file];
}

juce::TextLayout tipLayout(const juce::String& text) {
    juce::AttributedString tip;
    tip.append(text, fontFor(text, Type::body), colours::ink);
    juce::TextLayout layout;
    layout.createLayout(tip, 340.0F);
    return layout;
}

} // namespace

juce::Font fontOf(Type type) {
    static const juce::String family = firstInstalled({"Inter", "Noto Sans", "DejaVu Sans"});
    static const juce::String boldStyle = semiBoldStyleOf(family);
    constexpr std::array heights{13.5F, 15.5F, 15.5F, 20.0F, 30.0F};
    const bool bold = type != Type::small && type != Type::body;
    return makeFont(family, bold ? boldStyle : "Regular", heights[static_cast<std::size_t>(type)]);
}

int widthOf(const juce::String& text, Type type) {
    juce::GlyphArrangement line;
    line.addLineOfText(fontOf(type), text, 0.0F, 0.0F);
    return juce::roundToInt(line.getBoundingBox(0, -1, /*includeWhitespace=*/true).getWidth());
}

juce::Font fontFor(const juce::String& text, Type type) {
    juce::Font usual = fontOf(type);
    for (const juce::juce_wchar letter : text) {
        // Latin, Greek, Cyrillic, punctuation and signs.
        if (letter < 0x530 || (letter >= 0x1E00 && letter < 0x2600)) continue;
        const juce::Typeface::Ptr typeface = typefaceFor(text);
        return typeface != nullptr ? makeFont(typeface).withPointHeight(usual.getHeightInPoints()) : usual;
    }
    return usual;
}

juce::String textOf(std::string_view text) {
    return juce::String::fromUTF8(plainText(text).c_str());
}

juce::String signedText(std::optional<double> value) {
    if (!value) return textOf("–");
    if (std::abs(*value) < 0.05) return "0.0";
    return textOf(fmt::format("{}{:.1f}", *value < 0.0 ? "−" : "+", std::abs(*value)));
}

juce::String clockText(double seconds) {
    const auto whole = static_cast<long>(seconds);
    return fmt::format("{}:{:02}", whole / 60, whole % 60);
}

void write(juce::Graphics& g, const juce::String& text, Area area, Type type, juce::Colour colour,
           juce::Justification justification) {
    if (!g.clipRegionIntersects(area)) return;
    g.setColour(colour);
    g.setFont(fontFor(text, type));
    g.drawText(text, area, justification);
}

void fillCard(juce::Graphics& g, Area area, juce::Colour colour) {
    g.setColour(colour);
    g.fillRoundedRectangle(area.toFloat(), 8.0F);
}

Theme::Theme()
    : LookAndFeel_V4({colours::window, colours::raised, colours::raised, colours::line, colours::ink, colours::soft,
                      colours::window, colours::accent, colours::ink}) {
    setColour(juce::ScrollBar::thumbColourId, colours::line.brighter(0.2F));
    setColour(juce::TextEditor::highlightColourId, colours::accent);
    setColour(juce::CaretComponent::caretColourId, colours::ink);
}

void Theme::drawButtonBackground(juce::Graphics& g, juce::Button& button, const juce::Colour& colour, bool over,
                                 bool down) {
    const bool bare = colour.isTransparent() && (over || down);
    g.setColour((bare ? colours::raised : colour.brighter(over || down ? 0.12F : 0.0F))
                    .withMultipliedAlpha(button.isEnabled() ? 1.0F : 0.45F));
    g.fillRoundedRectangle(button.getLocalBounds().toFloat(), 5.0F);
}

void Theme::drawButtonText(juce::Graphics& g, juce::TextButton& button, bool, bool) {
    const bool on = button.getToggleState();
    const bool bare = button.findColour(juce::TextButton::buttonColourId).isTransparent();
    const juce::Colour colour =
        button.findColour(on ? juce::TextButton::textColourOnId : juce::TextButton::textColourOffId);
    Type type = on ? Type::strong : Type::body;
    if (button.getHeight() < 26) type = Type::small;
    if (button.getHeight() > 44) type = Type::heading;
    write(g, button.getButtonText(), button.getLocalBounds().reduced(bare ? 6 : 0, 0), type,
          colour.withMultipliedAlpha(button.isEnabled() ? 1.0F : 0.4F),
          bare ? juce::Justification::centredLeft : juce::Justification::centred);
}

void Theme::drawToggleButton(juce::Graphics& g, juce::ToggleButton& button, bool, bool) {
    Area area = button.getLocalBounds();
    const auto box = area.removeFromLeft(28).withSizeKeepingCentre(16, 16).toFloat();
    g.setColour(button.getToggleState() ? colours::accent : colours::line);
    g.fillRoundedRectangle(box, 4.0F);
    g.setColour(colours::window);
    const juce::Path tick = getTickShape(1.0F);
    if (button.getToggleState()) g.fillPath(tick, tick.getTransformToScaleToFit(box.reduced(3.0F), true));
    write(g, button.getButtonText(), area, Type::body, colours::ink.withAlpha(button.isEnabled() ? 1.0F : 0.4F));
}

void Theme::drawComboBox(juce::Graphics& g, int width, int height, bool, int, int, int, int, juce::ComboBox& box) {
    g.setColour(colours::raised.withAlpha(box.isEnabled() ? 1.0F : 0.45F));
    g.fillRoundedRectangle(Area(width, height).toFloat(), 5.0F);
    const auto middle = juce::Point(width - 14, height / 2).toFloat();
    juce::Path arrow;
    arrow.addTriangle(middle.translated(-4.0F, -2.0F), middle.translated(4.0F, -2.0F), middle.translated(0.0F, 3.0F));
    g.setColour(colours::soft);
    g.fillPath(arrow);
}

void Theme::positionComboBoxText(juce::ComboBox& box, juce::Label& label) {
    label.setBounds(box.getLocalBounds().withTrimmedLeft(4).withTrimmedRight(20));
    label.setFont(fontOf(Type::body));
    label.setMinimumHorizontalScale(1.0F);
}

void Theme::fillTextEditorBackground(juce::Graphics& g, int width, int height, juce::TextEditor& editor) {
    g.setColour(
        editor.findColour(juce::TextEditor::backgroundColourId).withMultipliedAlpha(editor.isEnabled() ? 1.0F : 0.45F));
    g.fillRoundedRectangle(Area(width, height).toFloat(), 5.0F);
}

Area Theme::getTooltipBounds(const juce::String& text, juce::Point<int> at, Area parent) {
    const juce::TextLayout layout = tipLayout(text);
    const Area tip(at.x + 8, at.y + 20, juce::roundToInt(layout.getWidth()) + 20,
                   juce::roundToInt(layout.getHeight()) + 14);
    return (tip.getBottom() > parent.getBottom() ? tip.withBottomY(at.y - 10) : tip).constrainedWithin(parent);
}

void Theme::drawTooltip(juce::Graphics& g, const juce::String& text, int width, int height) {
    g.fillAll(colours::line);
    tipLayout(text).draw(g, Area(width, height).reduced(10, 7).toFloat());
}

juce::Slider::SliderLayout Theme::getSliderLayout(juce::Slider& slider) {
    return {slider.getLocalBounds().withTrimmedRight(readoutWidth).reduced(6, 0), {}};
}

} // namespace poise::ui
