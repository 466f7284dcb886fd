#pragma once

#include "app/desktop/drawers/drawer.h"
#include "app/desktop/prompts.h"
#include "app/ui/strip_list.h"

namespace poise::ui {

/// The second row of the Live page: a key for each drawer, of which one at most is open.
class DrawerRow {
public:
    static constexpr int height = 32;

    /// It adds the keys and the drawers to `page`. All four must outlive it.
    DrawerRow(juce::Component& page, Stage& stage, const StripList& strips, Prompts& prompts);

    /// The keys take the top of the area, and a drawer hangs under them.
    void place(Area area);
    void refresh();
    void close() { open(nullptr); }

private:
    struct Tab {
        std::unique_ptr<Drawer> drawer;
        std::unique_ptr<Key> key;
        int width = 0;
    };

    void add(juce::Component& page, std::unique_ptr<Drawer> drawer, int width);
    void open(const Drawer* drawer);

    std::vector<Tab> tabs_;
    Area drawerArea_;
};

} // namespace poise::ui
