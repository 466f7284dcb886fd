#include "app/ui/group_strip.h"

#include "engine/roles/group_looks.h"
#include "engine/session/nudge.h"

namespace poise::ui {

GroupStrip::GroupStrip(StripSource& source, std::optional<Group> group, std::function<void()> fold,
                       std::function<void()> pick)
    : group_(group.value_or(Group::other)), name_(group ? textOf(poise::lookOf(group_).title) : "Left out"),
      pick_(std::move(pick)),
      fold_(*this, name_, "Fold or unfold this group; with Shift, every group", std::move(fold)),
      mute_(
          *this, "M", "Mute every track of the group. No other fader moves",
          [this, &source] { source.pressGroup(group_, Switch::mute); }, lookOf(Switch::mute).colour),
      solo_(
          *this, "S", "Solo every track of the group, for listening only",
          [this, &source] { source.pressGroup(group_, Switch::solo); }, lookOf(Switch::solo).colour),
      target_(*this, Bar::Kind::target, name_ + " group target",
              "How loud the whole group is to be, in LU. Double-click for the template's", targetTravelLu,
              [this, &source](std::optional<double> lu) { source.setGroupTarget(group_, lu); }),
      fader_(*this, Bar::Kind::fader, name_ + " group fader",
             "Nudge the whole group, in dB. No other group moves. Double-click to take its nudges away", {-24.0, 24.0},
             [this, &source](std::optional<double> db) { source.setGroupNudge(group_, db); }) {
    setTitle(name_ + " group");
    setTooltip("Click to select the tracks of this group");
    setMouseClickGrabsKeyboardFocus(false);
    fold_.makeBare(group ? colourOf(group_).brighter(0.25F) : colours::soft);
    mute_.setTitle("Mute " + getTitle());
    solo_.setTitle("Solo " + getTitle());
    target_.allowTyping("LU", targetLimitsLu);
    fader_.allowTyping("dB", nudgeLimitsDb);
    for (Bar* bar : {&target_, &fader_}) bar->onRelease = [&source] { source.endGesture(); };
    for (Component* control : std::initializer_list<Component*>{&mute_, &solo_, &target_, &fader_})
        control->setVisible(group.has_value());
}

void GroupStrip::show(const GroupState& state) {
    mute_.light(state.on.contains(Switch::mute));
    solo_.light(state.on.contains(Switch::solo));
    target_.setVisible(state.targetLu.has_value());
    target_.show({.value = state.targetLu, .isOwn = state.ownTarget});
    fader_.show({.value = state.nudgeDb, .isOwn = state.nudgeDb != 0.0});
}

void GroupStrip::showFolded(bool folded, std::size_t tracks) {
    fold_.setButtonText(textOf(folded ? "▶  " : "▼  ") + name_ + (folded ? "  (" + juce::String(tracks) + ")" : ""));
}

void GroupStrip::focusOfChildComponentChanged(FocusChangeType) {
    if (hasKeyboardFocus(true)) scrollTo(*this);
}

void GroupStrip::paint(juce::Graphics& g) {
    if (!fader_.isVisible()) return;
    g.setColour(colours::window.interpolatedWith(colourOf(group_), 0.13F));
    g.fillRect(getLocalBounds().withTrimmedBottom(1));
}

void GroupStrip::resized() {
    Columns columns(getLocalBounds().reduced(0, 2), Venue::song);
    fold_.setBounds(columns.name.withLeft(0).withWidth(160));
    for (Key* key : {&mute_, &solo_}) key->setBounds(columns.switches.removeFromLeft(26).reduced(1));
    target_.setBounds(columns.target);
    fader_.setBounds(columns.fader);
}

} // namespace poise::ui
