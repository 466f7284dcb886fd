#include "app/desktop/drawers/drawer.h"

namespace poise::ui {
namespace {

constexpr int drawerLabelWidth = 92, drawerControlHeight = 28, drawerGap = 8;

} // namespace

juce::String sentenceOf(std::string_view message) {
    const juce::String text = textOf(message);
    return text.isEmpty() ? text : text.substring(0, 1).toUpperCase() + text.substring(1) + ".";
}

Drawer::Drawer(Stage& shown, const juce::String& title, const juce::String& tip) : stage(shown) {
    setTitle(title);
    setHelpText(tip);
    setMouseClickGrabsKeyboardFocus(false);
}

void Drawer::addRow(const juce::String& label, std::vector<Cell> cells) {
    rows_.push_back({label, std::move(cells)});
}

void Drawer::endTypingOnEnter(Entry& entry, std::function<void()> enter) {
    entry.onEscapeKey = [&entry] { entry.giveAwayKeyboardFocus(); };
    entry.onReturnKey = [&entry, enter = std::move(enter)] {
        entry.giveAwayKeyboardFocus();
        if (enter) enter();
    };
}

void Drawer::note(const juce::String& text, juce::Colour colour) {
    if (text == note_ && colour == noteColour_) return;
    note_ = text;
    noteColour_ = colour;
    setDescription(text);
    repaint();
}

int Drawer::wantedHeight() const {
    return 2 * margin + static_cast<int>(rows_.size()) * rowHeight + noteHeight;
}

void Drawer::paint(juce::Graphics& g) {
    fillCard(g, getLocalBounds(), colours::soft.withAlpha(0.7F));
    fillCard(g, getLocalBounds().reduced(1));
    Area area = formArea();
    for (const Row& row : rows_)
        write(g, row.label, area.removeFromTop(rowHeight).withSize(drawerLabelWidth, drawerControlHeight), Type::body,
              colours::soft);
    if (!g.clipRegionIntersects(area)) return;
    juce::AttributedString text;
    text.append(note_, fontFor(note_, Type::body), noteColour_);
    text.setLineSpacing(2.0F);
    text.draw(g, area.withTrimmedTop(2).toFloat());
}

void Drawer::resized() {
    Area area = formArea().withTrimmedLeft(drawerLabelWidth);
    for (const Row& row : rows_) {
        Area line = area.removeFromTop(rowHeight).withHeight(drawerControlHeight);
        int spare = line.getWidth() + drawerGap;
        for (const Cell& cell : row.cells) spare -= cell.width + drawerGap;
        for (const Cell& cell : row.cells) {
            cell.control->setBounds(line.removeFromLeft(cell.width > 0 ? cell.width : spare));
            line.removeFromLeft(drawerGap);
        }
    }
}

} // namespace poise::ui
