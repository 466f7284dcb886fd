#pragma once

#include "app/desktop/drawers/drawer.h"
#include "app/desktop/prompts.h"

namespace poise::ui {

/// Records takes of every input.
class RecordDrawer final : public Drawer {
public:
    /// `prompts` must outlive it.
    RecordDrawer(Stage& shown, Prompts& prompts);

    Summary summary() const override;
    void refresh() override;

private:
    void chooseFolder(const std::string& typed);

    /// Why no take can start. Empty if one can.
    juce::String obstacle() const;

    Entry folder_;
    Key browse_, record_;
};

} // namespace poise::ui
