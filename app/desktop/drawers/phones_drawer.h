#pragma once

#include "app/desktop/drawers/drawer.h"

namespace poise::ui {

/// Serves the page for phones and tablets, and shows its links.
class PhonesDrawer final : public Drawer {
public:
    explicit PhonesDrawer(Stage& shown);

    Summary summary() const override;
    void refresh() override;
    int wantedHeight() const override;

private:
    void paint(juce::Graphics& g) override;
    void resized() override;
    Area formArea() const override;
    void showLinks();

    Choice reach_;
    Entry port_;
    Choice page_;
    Entry link_;
    Key copy_;
    std::string url_;
    std::vector<std::vector<bool>> qrCode_;
};

} // namespace poise::ui
