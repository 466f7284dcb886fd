#include "app/ui/strip_list.h"

#include "engine/roles/group_looks.h"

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
        rebuild(states);
    }
    for (std::size_t i = 0; i < states.size(); ++i) {
        Strip& strip = *strips_.at(identities_[i]);
        strip.show(i, std::move(states[i]), &strip == selected_);
    }
}

void StripList::rebuild(std::span<const StripState> states) {
    std::erase_if(strips_, [this](const auto& entry) {
        const bool gone = std::ranges::count(identities_, entry.first) == 0;
        if (gone && entry.second.get() == selected_) selected_ = nullptr;
        return gone;
    });
    folds_.clear();
    for (std::size_t i = 0; i < states.size(); ++i) {
        std::unique_ptr<Strip>& strip = strips_[identities_[i]];
        if (!strip) strip = std::make_unique<Strip>(source_, venue_, [this, &strip] { select(*strip); });
        rows_.addChildComponent(*strip);
        const int place = places_[i];
        Fold& fold = folds_[place];
        fold.strips.push_back(strip.get());
        if (fold.heading || venue_ == Venue::stage) continue;
        fold.title = place == leftOutPlace ? "Left out" : textOf(lookOf(states[i].role->group).title);
        fold.heading = std::make_unique<Key>(rows_, fold.title, "Fold or unfold this group", [this, place] {
            if (folded_.erase(place) == 0) folded_.insert(place);
            arrange();
        });
        fold.heading->makeBare(place == leftOutPlace
                                   ? colours::soft
                                   : juce::Colour(0xFF000000U | lookOf(states[i].role->group).colour).brighter(0.25F));
    }
    if (selected_ == nullptr && !folds_.empty()) selected_ = folds_.begin()->second.strips.front();
    arrange();
}

void StripList::arrange() {
    constexpr int foldHeight = 22;
    int y = 0;
    for (auto& entry : folds_) {
        Fold& fold = entry.second;
        const bool open = !folded_.contains(entry.first);
        if (fold.heading) {
            fold.heading->setButtonText(textOf(open ? "▼  " : "▶  ") + fold.title +
                                        (open ? "" : "  (" + juce::String(fold.strips.size()) + ")"));
            fold.heading->setBounds(0, y, 220, foldHeight);
            y += foldHeight;
        }
        for (Strip* strip : fold.strips) {
            strip->setVisible(open);
            strip->setBounds(0, y, rowWidth(), Strip::height);
            y += open ? Strip::height : 0;
        }
    }
    rows_.setSize(rowWidth(), y);
}

std::string StripList::selected() const {
    return selected_ ? selected_->state().name : "";
}

void StripList::select(Strip& strip) {
    selected_ = &strip;
    const int top = viewport_.getViewPositionY();
    viewport_.setViewPosition(0, std::min(std::max(top, strip.getBottom() - viewport_.getHeight()), strip.getY()));
}

void StripList::step(int by) {
    std::vector<Strip*> shown;
    for (const auto& entry : folds_)
        std::ranges::copy_if(entry.second.strips, std::back_inserter(shown), &Strip::isVisible);
    if (shown.empty()) return;
    const auto place = std::ranges::find(shown, selected_) - shown.begin() + by;
    select(*shown[static_cast<std::size_t>(std::clamp<std::ptrdiff_t>(place, 0, std::ssize(shown) - 1))]);
}

bool StripList::obey(const juce::KeyPress& key) {
    if (selected_ == nullptr || key.getModifiers().isCommandDown()) return false;
    const std::map<juce::juce_wchar, Switch> letters{
        {'m', Switch::mute},      {'s', Switch::solo},   {'k', Switch::lock},  {'d', Switch::delimit},
        {'a', Switch::automatic}, {'h', Switch::manual}, {'f', Switch::freeze}};
    const juce::juce_wchar typed = juce::CharacterFunctions::toLowerCase(key.getTextCharacter());
    if (key == juce::KeyPress::upKey || key == juce::KeyPress::downKey)
        step(key == juce::KeyPress::upKey ? -1 : 1);
    else if (typed == '+' || typed == '=' || typed == '-')
        selected_->nudgeTarget(typed == '-' ? -1 : 1);
    else
        return letters.contains(typed) && selected_->press(letters.at(typed));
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
    head(song ? "Track" : "In    Name", columns.name);
    head("Role", columns.role.withTrimmedLeft(6));
    head("Target, LU", columns.target.withTrimmedLeft(6));
    head("Fader, dB", columns.fader.withTrimmedLeft(6));
    head("Pan", columns.pan.withTrimmedLeft(6));
    head(song ? "Level" : "Gate  Input", columns.meter);
    if (!song) head("Fader moves", columns.lane);
}

} // namespace poise::ui
