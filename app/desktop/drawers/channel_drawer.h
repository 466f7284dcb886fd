#pragma once

#include "app/desktop/drawers/drawer.h"
#include "app/ui/bar.h"

namespace poise::ui {

/// The limits, the filter, the polarity and the link of the chosen channel.
class ChannelDrawer final : public Drawer {
public:
    /// `chosenName` gives the name of the channel that is chosen among the strips.
    ChannelDrawer(Stage& shown, std::function<std::string()> chosenName);

    void refresh() override;

private:
    /// The address of one of the chosen channel's parameters.
    std::string address(std::string_view name) const;
    void chooseHighPass(const std::string& option);
    void chooseLink();
    void showLink();

    std::function<std::string()> chosenName_;
    std::size_t track_ = 0;
    std::vector<int> linkInputs_; ///< For each option of `link_`, the value of the parameter.

    juce::Label name_;
    Bar boost_, cut_;
    Choice highPass_;
    Tick invert_;
    Choice link_;
};

} // namespace poise::ui
