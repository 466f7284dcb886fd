#pragma once

#include "app/studio/stage.h"
#include "app/ui/controls.h"

namespace poise::ui {

/// A message of the engine as a sentence. Empty for none.
juce::String sentenceOf(std::string_view message);

/// A form that opens over the right of a stage's strips. Unlike a sheet, it leaves the rest of the page at work, so
/// that the freeze is always in reach.
class Drawer : public juce::Component {
public:
    static constexpr int width = 580;

    /// What its key says, whether or not it is open.
    struct Summary {
        juce::String text;
        juce::Colour colour = colours::ink;
    };

    /// The stage must outlive it.
    Drawer(Stage& shown, const juce::String& title, const juce::String& tip);

    virtual Summary summary() const { return {getTitle()}; }

    /// Called many times a second while it is open.
    virtual void refresh() = 0;

    virtual int wantedHeight() const;

protected:
    static constexpr int margin = 16, rowHeight = 36, noteHeight = 42;

    struct Cell {
        Component* control;
        int width = 0; ///< Zero for what the others leave.
    };

    void addRow(const juce::String& label, std::vector<Cell> cells);

    /// Enter and Escape then end the typing, so that space is the freeze again. `enter` follows Enter.
    static void endTypingOnEnter(Entry& entry, std::function<void()> enter = {});

    /// Two lines under the rows: what it is doing, or why it cannot.
    void note(const juce::String& text, juce::Colour colour = colours::soft);

    /// Where the rows and the note lie.
    virtual Area formArea() const { return getLocalBounds().reduced(margin); }

    void paint(juce::Graphics& g) override;
    void resized() override;

    Stage& stage;

private:
    struct Row {
        juce::String label;
        std::vector<Cell> cells;
    };

    std::vector<Row> rows_;
    juce::String note_;
    juce::Colour noteColour_;
};

} // namespace poise::ui
