#include "app/desktop/drawers/groups_drawer.h"

#include "app/control/show_parameters.h"
#include "app/ui/strip_layout.h"
#include "engine/roles/group_looks.h"

namespace poise::ui {
namespace {

juce::String groupTitle(Group group) {
    return textOf(poise::lookOf(group).title);
}

} // namespace

GroupsDrawer::GroupRow::GroupRow(Component& parent, Stage& stage, Group group)
    : mute(
          parent, "M", "Mute every channel of the group", [&stage, group] { stage.flip(groupAddress(group, "mute")); },
          colours::bad),
      fader(parent, Bar::Kind::fader, groupTitle(group) + " group fader",
            "Added to every channel of the group, in dB. Double-click for 0", {-36.0, groupFaderLimitsDb.highest},
            [&stage, group](std::optional<double> db) {
                stage.setNumber(groupAddress(group, "fader"), db.value_or(0.0));
            }) {
    mute.setTitle("Mute " + groupTitle(group) + " group");
    fader.allowTyping("dB", groupFaderLimitsDb);
}

GroupsDrawer::GroupsDrawer(Stage& shown) : Drawer(shown, "Groups", "A fader and a mute for each group") {}

std::set<Group> GroupsDrawer::groupsInUse() const {
    std::set<Group> groups;
    for (const Track& track : stage.show().session().tracks) groups.insert(track.role->group);
    return groups;
}

/// The strips do not show a group's fader, so the key tells when one is in use.
Drawer::Summary GroupsDrawer::summary() const {
    int muted = 0;
    int moved = 0;
    for (const Group group : groupsInUse()) {
        const GroupFader fader = stage.show().session().groupFader(group);
        muted += fader.muted ? 1 : 0;
        moved += fader.db != 0.0 ? 1 : 0;
    }
    if (muted > 0) return {"Groups: " + juce::String(muted) + " muted", colours::warning};
    return moved > 0 ? Summary{"Groups: " + juce::String(moved) + " moved", colours::accent} : Summary{getTitle()};
}

void GroupsDrawer::refresh() {
    const std::set<Group> groups = groupsInUse();
    bool changed = std::erase_if(groups_, [&groups](const auto& row) { return !groups.contains(row.first); }) > 0;
    for (const Group group : groups) {
        const auto [row, isNew] = groups_.try_emplace(group, *this, stage, group);
        changed = changed || isNew;
        const GroupFader fader = stage.show().session().groupFader(group);
        row->second.mute.light(fader.muted);
        row->second.fader.show({.value = fader.db, .isOwn = fader.db != 0.0});
    }
    if (!changed) return;
    resized();
    repaint();
}

/// More than the smallest window has room for go in two columns.
int GroupsDrawer::rowsInColumn() const {
    const auto count = static_cast<int>(groups_.size());
    return count > 8 ? (count + 1) / 2 : count;
}

int GroupsDrawer::wantedHeight() const {
    return 2 * margin + rowsInColumn() * rowHeight;
}

void GroupsDrawer::resized() {
    const int rows = rowsInColumn();
    constexpr int gap = 32;
    const int columnWidth = (formArea().getWidth() + gap) / (std::ssize(groups_) > rows ? 2 : 1);
    int place = 0;
    for (auto& entry : groups_) {
        Area line(margin + place / rows * columnWidth, margin + place % rows * rowHeight, columnWidth - gap, rowHeight);
        entry.second.label = line.removeFromLeft(96);
        entry.second.mute.setBounds(line.removeFromLeft(26).withSizeKeepingCentre(24, 24));
        entry.second.fader.setBounds(line.reduced(0, 4));
        ++place;
    }
}

void GroupsDrawer::paint(juce::Graphics& g) {
    Drawer::paint(g);
    for (const auto& [group, row] : groups_)
        write(g, groupTitle(group), row.label, Type::small, colourOf(group).brighter(0.25F));
}

} // namespace poise::ui
