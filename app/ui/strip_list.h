#pragma once

#include "app/strips/strip_selection.h"
#include "app/ui/group_strip.h"
#include "app/ui/strip.h"

namespace poise::ui {

/// Every strip, under headings, in a list that scrolls. A song's are gathered in groups that fold, and several
/// can be selected. A stage's keep the order of their inputs, so that none moves under the engineer's hand.
class StripList final : public juce::Component {
public:
    static constexpr int headingHeight = 26;

    /// The source must outlive it.
    StripList(StripSource& source, Venue venue);

    /// Call it many times a second.
    void refresh();

    /// The name of the current track.
    std::string selected() const;

    /// Up and down choose a track, + and - move its target, and letters work its switches. In a song, Shift with up
    /// and down selects several, Ctrl+A all and Escape one, and T, G and P open the fields for typing.
    bool obey(const juce::KeyPress& key);

    /// The column of lanes, with its heading.
    Area lanes() const;

private:
    void paint(juce::Graphics& g) override;
    void resized() override;
    void rebuild();
    void toggleFold(int place);
    void arrange();
    void pick(const std::string& identity, Strip::Pick how);
    void step(int by, Strip::Pick how);
    bool obeySelectionKey(const juce::KeyPress& key);
    Strip* current() const;

    /// The identities of the strips whose place passes a test, from the top down.
    std::vector<std::string> identitiesWhere(const std::function<bool(int place)>& wanted) const;
    std::vector<std::string> unfoldedIdentities() const;
    int rowWidth() const noexcept { return getWidth() - 10; }

    struct Fold {
        std::unique_ptr<GroupStrip> heading; ///< Null on a stage.
        std::vector<std::string> identities;
    };

    StripSource& source_;
    Venue venue_;
    juce::Component rows_;
    juce::Viewport viewport_;
    std::vector<std::string> identities_; ///< A strip outlives a change of role or place, and so keeps the keyboard.
    std::vector<int> places_;
    std::map<std::string, std::unique_ptr<Strip>> strips_;
    std::map<int, Fold> folds_; ///< By group; the last holds what is left out.
    std::set<int> folded_;
    StripSelection selection_; ///< Of identities, which in a song are the names.
    std::size_t shownAsSelected_ = 0;
};

} // namespace poise::ui
