#include "app/desktop/drawers/drawer_row.h"

#include "app/desktop/drawers/channel_drawer.h"
#include "app/desktop/drawers/desk_drawer.h"
#include "app/desktop/drawers/groups_drawer.h"
#include "app/desktop/drawers/phones_drawer.h"
#include "app/desktop/drawers/record_drawer.h"
#include "app/desktop/drawers/scenes_drawer.h"
#include "app/desktop/drawers/stream_drawer.h"

namespace poise::ui {

DrawerRow::DrawerRow(juce::Component& page, Stage& stage, const StripList& strips, Prompts& prompts) {
    add(page, std::make_unique<ChannelDrawer>(stage, [&strips] { return strips.selected(); }), 130);
    add(page, std::make_unique<GroupsDrawer>(stage), 130);
    add(page, std::make_unique<ScenesDrawer>(stage, prompts), 150);
    add(page, std::make_unique<StreamDrawer>(stage), 140);
    add(page, std::make_unique<RecordDrawer>(stage, prompts), 140);
    add(page, std::make_unique<DeskDrawer>(stage), 140);
    add(page, std::make_unique<PhonesDrawer>(stage), 120);
}

void DrawerRow::add(juce::Component& page, std::unique_ptr<Drawer> drawer, int width) {
    auto key = std::make_unique<Key>(
        page, drawer->getTitle(), drawer->getHelpText(),
        [this, own = drawer.get()] { open(own->isVisible() ? nullptr : own); }, colours::ink);
    key->setColour(Key::buttonColourId, colours::panel);
    page.addChildComponent(*drawer);
    tabs_.push_back({std::move(drawer), std::move(key), width});
}

void DrawerRow::open(const Drawer* drawer) {
    for (const Tab& tab : tabs_) {
        tab.drawer->giveAwayKeyboardFocus(); // It would otherwise go to the first control of the page.
        tab.drawer->setVisible(tab.drawer.get() == drawer);
    }
    refresh();
}

void DrawerRow::place(Area area) {
    Area row = area.removeFromTop(height).withHeight(25);
    std::for_each(tabs_.rbegin(), tabs_.rend(),
                  [&row](const Tab& tab) { tab.key->setBounds(row.removeFromRight(tab.width).withTrimmedLeft(6)); });
    drawerArea_ = area.removeFromRight(Drawer::width);
}

void DrawerRow::refresh() {
    for (const Tab& tab : tabs_) {
        const Drawer::Summary summary = tab.drawer->summary();
        tab.key->setButtonText(summary.text);
        tab.key->setColour(Key::textColourOffId, summary.colour);
        tab.key->light(tab.drawer->isVisible());
        if (!tab.drawer->isVisible()) continue;
        tab.drawer->refresh();
        tab.drawer->setBounds(drawerArea_.withHeight(std::min(drawerArea_.getHeight(), tab.drawer->wantedHeight())));
    }
}

} // namespace poise::ui
