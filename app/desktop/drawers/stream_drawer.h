#pragma once

#include "app/desktop/drawers/drawer.h"
#include "app/ui/bar.h"

namespace poise::ui {

/// The outputs and the loudness of the stream's mix.
class StreamDrawer final : public Drawer {
public:
    explicit StreamDrawer(Stage& shown);

    Summary summary() const override;
    void refresh() override;

private:
    /// Empty while it is silent.
    std::optional<double> playingLufs() const;

    Entry outputs_;
    Bar loudness_;
};

} // namespace poise::ui
