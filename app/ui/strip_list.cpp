#include "app/ui/strip_list.h"

namespace poise::ui {
namespace {

constexpr int leftOutPlace = groupNames.size();

std::string identityOf(const StripState& state) {
    return state.input.empty() ? state.name : state.input;
}

} // namespace

StripList::StripList(StripSource& source, Venue venue) : source_(source), venue_(venue) {
    setTitle("Tracks");
    viewport_.setViewedComponent(&rows_, false);
    viewport_.setScrollBarsShown(true, false);
    viewport_.setScrollBarThickness(8);
    viewport_.setWantsKeyboardFocus(false);
    for (Component* part : std::initializer_list<Component*>{this, &viewport_, &rows_})
        part->setMouseClickGrabsKeyboardFocus(false);
    addAndMakeVisible(viewport_);
}

void StripList::refresh() {
    std::vector<StripState> states = source_.strips();
    std::vector<std::string> identities;
    std::vector<int> places;
    for (const StripState& state : states) {
        identities.push_back(identityOf(state));
        const int place = state.role->leftOut ? leftOutPlace : static_cast<int>(state.role->group);
        places.push_back(venue_ == Venue::song ? place : 0);
    }
    if (identities != identities_ || places != places_) {
        identities_ = std::move(identities);
        places_ = std::move(places);
        rebuild();
    }
    for (std::size_t i = 0; i < states.size(); ++i) {
        auto highlight =
            selection_.names().contains(identities_[i]) ? Strip::Highlight::selected : Strip::Highlight::none;
        if (identities_[i] == selection_.current()) highlight = Strip::Highlight::current;
        strips_.at(identities_[i])->show(i, std::move(states[i]), highlight);
    }
    for (const auto& [group, state] : source_.groups()) folds_.at(static_cast<int>(group)).heading->show(state);

    // A click that ends typing also selects. The source hears of that only now, so the value goes to the tracks for
    // which it was typed.
    source_.select(selection_.names());
    if (std::exchange(shownAsSelected_, selection_.names().size()) != selection_.names().size())
        repaint(getLocalBounds().withHeight(headingHeight));
}

void StripList::rebuild() {
    std::erase_if(strips_, [this](const auto& entry) { return std::ranges::count(identities_, entry.first) == 0; });
    std::erase_if(folds_, [this](const auto& entry) { return std::ranges::count(places_, entry.first) == 0; });
    for (auto& entry : folds_) entry.second.identities.clear();
    for (std::size_t i = 0; i < identities_.size(); ++i) {
        const std::string& identity = identities_[i];
        std::unique_ptr<Strip>& strip = strips_[identity];
        if (!strip)
            strip =
                std::make_unique<Strip>(source_, venue_, [this, identity](Strip::Pick how) { pick(identity, how); });
        rows_.addChildComponent(*strip);
        const int place = places_[i];
        Fold& fold = folds_[place];
        fold.identities.push_back(identity);
        if (fold.heading || venue_ == Venue::stage) continue;
        fold.heading = std::make_unique<GroupStrip>(
            source_, place == leftOutPlace ? std::nullopt : std::optional(static_cast<Group>(place)),
            [this, place] { toggleFold(place); }, [this, &fold] { selection_.selectAll(fold.identities); });
        rows_.addAndMakeVisible(*fold.heading);
    }
    selection_.keepWithin(identitiesWhere([](int) { return true; }));
    arrange();
}

void StripList::toggleFold(int place) {
    const bool folds = !folded_.contains(place);
    for (const auto& entry : folds_) {
        if (entry.first != place && !juce::ModifierKeys::currentModifiers.isShiftDown()) continue;
        folded_.erase(entry.first);
        if (folds) folded_.insert(entry.first);
    }
    arrange();
}

void StripList::arrange() {
    int y = 0;
    for (auto& [place, fold] : folds_) {
        const bool open = !folded_.contains(place);
        if (fold.heading) {
            fold.heading->showFolded(!open, fold.identities.size());
            fold.heading->setBounds(0, y, rowWidth(), GroupStrip::height);
            y += GroupStrip::height;
        }
        for (const std::string& identity : fold.identities) {
            Strip& strip = *strips_.at(identity);
            strip.setVisible(open);
            strip.setBounds(0, y, rowWidth(), Strip::height);
            y += open ? Strip::height : 0;
        }
    }
    rows_.setSize(rowWidth(), y);
}

std::vector<std::string> StripList::identitiesWhere(const std::function<bool(int place)>& wanted) const {
    std::vector<std::string> found;
    for (const auto& [place, fold] : folds_)
        if (wanted(place)) found.insert(found.end(), fold.identities.begin(), fold.identities.end());
    return found;
}

std::vector<std::string> StripList::unfoldedIdentities() const {
    return identitiesWhere([this](int place) { return !folded_.contains(place); });
}

Strip* StripList::current() const {
    const auto found = strips_.find(selection_.current());
    return found == strips_.end() ? nullptr : found->second.get();
}

std::string StripList::selected() const {
    return current() ? current()->state().name : "";
}

void StripList::pick(const std::string& identity, Strip::Pick how) {
    switch (venue_ == Venue::song ? how : Strip::Pick::only) {
    case Strip::Pick::control: selection_.makeCurrent(identity); break;
    case Strip::Pick::only: selection_.selectOnly(identity); break;
    case Strip::Pick::toggle: selection_.toggle(identity); break;
    case Strip::Pick::range: selection_.extendTo(identity, unfoldedIdentities()); break;
    }
    scrollTo(*strips_.at(identity));
}

void StripList::step(int by, Strip::Pick how) {
    const auto shown = unfoldedIdentities();
    if (shown.empty()) return;
    const auto place = std::ranges::find(shown, selection_.current()) - shown.begin() + by;
    const auto next = static_cast<std::size_t>(std::clamp<std::ptrdiff_t>(place, 0, std::ssize(shown) - 1));
    pick(shown[next], how);
    if (next == 0 && folded_.empty()) viewport_.setViewPosition(0, 0); // The first group's row comes into view too.
}

bool StripList::obeySelectionKey(const juce::KeyPress& key) {
    using Press = juce::KeyPress;
    const bool song = venue_ == Venue::song;
    const bool extends = song && key.getModifiers().isShiftDown();
    const Press bare = extends ? Press(key.getKeyCode()) : key;
    if (bare == Press::upKey || bare == Press::downKey)
        step(bare == Press::upKey ? -1 : 1, extends ? Strip::Pick::range : Strip::Pick::only);
    else if (song && key == Press('a', juce::ModifierKeys::commandModifier, 0))
        selection_.selectAll(identitiesWhere([](int place) { return place != leftOutPlace; }));
    else if (song && key == Press::escapeKey)
        selection_.selectOnly(selection_.current());
    else
        return false;
    return true;
}

bool StripList::obey(const juce::KeyPress& key) {
    Strip* strip = current();
    if (strip == nullptr) return false;
    if (obeySelectionKey(key)) return true;
    if (key.getModifiers().isCommandDown()) return false;
    const std::map<juce::juce_wchar, Switch> letters{
        {'m', Switch::mute},      {'s', Switch::solo},   {'k', Switch::lock},  {'d', Switch::delimit},
        {'a', Switch::automatic}, {'h', Switch::manual}, {'f', Switch::freeze}};
    const std::map<juce::juce_wchar, Bar::Kind> fields{
        {'t', Bar::Kind::target}, {'g', Bar::Kind::fader}, {'p', Bar::Kind::pan}};
    const juce::juce_wchar typed = juce::CharacterFunctions::toLowerCase(key.getTextCharacter());
    if (fields.contains(typed)) return strip->isVisible() && strip->startTyping(fields.at(typed));
    if (typed != '+' && typed != '=' && typed != '-') return letters.contains(typed) && strip->press(letters.at(typed));
    strip->nudgeTarget(typed == '-' ? -1 : 1);
    return true;
}

Area StripList::lanes() const {
    return Columns(getLocalBounds().withWidth(rowWidth()), venue_).lane;
}

void StripList::resized() {
    viewport_.setBounds(getLocalBounds().withTrimmedTop(headingHeight));
    arrange();
}

void StripList::paint(juce::Graphics& g) {
    const Columns columns(Area(rowWidth(), headingHeight), venue_);
    const auto head = [&g](const char* title, Area area) { write(g, title, area, Type::small, colours::soft); };
    const bool song = venue_ == Venue::song;
    if (shownAsSelected_ > 1)
        write(g, juce::String(shownAsSelected_) + " tracks selected", columns.name, Type::small, colours::accent);
    else
        head(song ? "Track" : "In    Name", columns.name);
    head("Role", columns.role.withTrimmedLeft(6));
    head("Target, LU", columns.target.withTrimmedLeft(6));
    head("Fader, dB", columns.fader.withTrimmedLeft(6));
    if (song) head("Nudge", columns.nudge.expanded(4, 0));
    head("Pan", columns.pan.withTrimmedLeft(6));
    head(song ? "Level" : "Gate  Input", columns.meter);
    if (!song) head("Fader moves", columns.lane);
}

} // namespace poise::ui
