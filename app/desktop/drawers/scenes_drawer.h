#pragma once

#include "app/desktop/drawers/drawer.h"
#include "app/desktop/prompts.h"

namespace poise::ui {

/// Recalls, stores and deletes scenes.
class ScenesDrawer final : public Drawer {
public:
    /// `prompts` must outlive it.
    ScenesDrawer(Stage& shown, Prompts& prompts);

    Summary summary() const override;
    void refresh() override;

private:
    void store();
    const std::string& chosenScene() const;

    std::string lastRecalled_; ///< The menu follows it when it changes, and otherwise the user.
    Choice scenes_;
    Key recall_, delete_;
    Entry name_;
    Key store_;
};

} // namespace poise::ui
