#pragma once

#include "app/desktop/drawers/drawer.h"
#include "app/ui/bar.h"

namespace poise::ui {

/// A fader and a mute for each group that has a channel.
class GroupsDrawer final : public Drawer {
public:
    explicit GroupsDrawer(Stage& shown);

    Summary summary() const override;
    void refresh() override;
    int wantedHeight() const override;

private:
    struct GroupRow {
        GroupRow(Component& parent, Stage& stage, Group group);

        Key mute;
        Bar fader;
        Area label;
    };

    void paint(juce::Graphics& g) override;
    void resized() override;
    std::set<Group> groupsInUse() const;
    int rowsInColumn() const;

    std::map<Group, GroupRow> groups_;
};

} // namespace poise::ui
