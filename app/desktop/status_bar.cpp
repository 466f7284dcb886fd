#include "app/desktop/status_bar.h"

namespace poise::ui {

StatusBar::StatusBar(Studio& studio, std::function<void()> showWarnings)
    : studio_(studio),
      dismiss_(*this, "Cancel", "Stop this work, or put this message away (Escape)", [this] { dismiss(); }),
      warnings_(*this, "Warnings", "What an engineer would want to know", std::move(showWarnings), colours::warning) {
    setTitle("Status");
    warnings_.light(true);
}

void StatusBar::dismiss() {
    if (!studio_.notice) studio_.cancel();
    studio_.notice.reset();
}

void StatusBar::refresh() {
    const Song* song = studio_.page == Page::stems ? studio_.song.get() : nullptr;
    auto activity = studio_.activity();
    dismiss_.setVisible(studio_.notice || activity);
    dismiss_.setButtonText(studio_.notice ? "Dismiss" : "Cancel");
    if (!activity && song != nullptr) activity = song->preview.activity();
    std::size_t warnings = song ? song->allWarnings().size() : 0;
    if (studio_.page == Page::live) warnings = studio_.stage.warnings().size();
    warnings_.setVisible(warnings > 0);
    warnings_.setButtonText(juce::String(warnings) + (warnings == 1 ? " warning" : " warnings"));

    juce::String text = activity ? textOf(activity->stage) + "..." : "";
    colour_ = colours::soft;
    if (studio_.notice) {
        activity.reset();
        text = textOf(studio_.notice->text);
        colour_ = studio_.notice->isError ? colours::bad : colours::good;
        if (text != text_)
            juce::AccessibilityHandler::postAnnouncement(text, juce::AccessibilityHandler::AnnouncementPriority::high);
    }
    const auto fraction = activity ? std::optional(activity->fraction) : std::nullopt;
    if (text == text_ && fraction == fraction_) return;
    text_ = text;
    fraction_ = fraction;
    setTooltip(text);
    setDescription(text);
    repaint();
}

void StatusBar::paint(juce::Graphics& g) {
    Area area = getLocalBounds().reduced(12, 4).withTrimmedRight(196);
    if (fraction_) {
        const auto rail = area.removeFromLeft(172).withSizeKeepingCentre(160, 6).withX(14).toFloat();
        g.setColour(colours::line);
        g.fillRoundedRectangle(rail, 3.0F);
        g.setColour(colours::accent);
        g.fillRoundedRectangle(rail.withWidth(rail.getWidth() * static_cast<float>(*fraction_)), 3.0F);
    }
    if (colour_ != colours::soft) fillCard(g, area, colour_.withAlpha(0.16F));
    write(g, text_, area.reduced(8, 0), Type::body, colour_ == colours::soft ? colour_ : colour_.brighter(0.5F));
}

void StatusBar::resized() {
    Area area = getLocalBounds().reduced(12, 5);
    warnings_.setBounds(area.removeFromRight(100));
    dismiss_.setBounds(area.removeFromRight(88).withTrimmedRight(8));
}

} // namespace poise::ui
