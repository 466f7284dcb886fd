#pragma once

#include "app/desktop/drawers/drawer.h"

namespace poise::ui {

/// Connects to a mixing desk, whose faders Poise then moves.
class DeskDrawer final : public Drawer {
public:
    explicit DeskDrawer(Stage& shown);

    Summary summary() const override;
    void refresh() override;

private:
    void connect();
    void showState();

    Choice kind_;
    Entry host_;
    Tick holds_, plays_;
    Key connect_, disconnect_;
};

} // namespace poise::ui
