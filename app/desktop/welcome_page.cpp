#include "app/desktop/welcome_page.h"

#include "engine/roles/group_looks.h"

namespace poise::ui {

WelcomePage::WelcomePage(Studio& studio, std::function<void()> browse,
                         const std::function<void(const std::filesystem::path&)>& open)
    : browse_(*this, "Choose a song...", "Open a folder, audio files, a ZIP file, a DAW's project or a session",
              std::move(browse)),
      demo_(*this, "Try the demo song", "Make a badly levelled song, and mix it", [&studio] { studio.openDemo(); }) {
    browse_.light(true);
    for (const auto& path : studio.appState.recent())
        recent_
            .emplace_back(*this, textOf(path.filename().string()), textOf(path.string()), [open, path] { open(path); })
            .makeBare(colours::ink);
}

Area WelcomePage::zone() const {
    const int listHeight = recent_.empty() ? 0 : 56 + 30 * ((static_cast<int>(recent_.size()) + 1) / 2);
    return getLocalBounds().withSizeKeepingCentre(640, 340 + listHeight).withHeight(340);
}

void WelcomePage::paint(juce::Graphics& g) {
    fillCard(g, zone());
    juce::Path edge;
    edge.addRoundedRectangle(zone().toFloat(), 8.0F);
    constexpr std::array dashes{7.0F, 5.0F};
    juce::PathStrokeType(1.5F).createDashedStroke(edge, edge, dashes.data(), dashes.size());
    g.setColour(colours::line.brighter(0.3F));
    g.fillPath(edge);

    int x = zone().getCentreX() - 54;
    for (const auto& [group, drop] : {std::pair(Group::drums, 30),
                                      {Group::bass, 42},
                                      {Group::leadVocal, 6},
                                      {Group::guitar, 48},
                                      {Group::keys, 24}}) {
        g.setColour(colours::line);
        g.fillRect(x + 5, zone().getY() + 48, 2, 72);
        fillCard(g, {x - 2, zone().getY() + 48 + drop, 16, 16}, juce::Colour(0xFF000000U | lookOf(group).colour));
        x += 24;
    }
    const Area line = zone().withTrimmedTop(144).withHeight(36);
    write(g, "Drop a song's tracks here", line, Type::large, colours::ink, juce::Justification::centred);
    write(g, "A folder, audio files, a ZIP or a DAW's project. Poise hears each track, and sets the faders.",
          line.translated(0, 38), Type::body, colours::soft, juce::Justification::centred);
    if (!recent_.empty())
        write(g, "Recent", {zone().getX() + 6, zone().getBottom() + 26, 200, 24}, Type::small, colours::soft);
}

void WelcomePage::resized() {
    Area row = zone().withTrimmedTop(246).withHeight(38).withSizeKeepingCentre(372, 38);
    browse_.setBounds(row.removeFromLeft(180));
    demo_.setBounds(row.removeFromRight(180));
    int place = 0;
    for (Key& key : recent_) {
        key.setBounds(zone().getX() + place % 2 * 324, zone().getBottom() + 54 + place / 2 * 30, 316, 28);
        ++place;
    }
}

} // namespace poise::ui
