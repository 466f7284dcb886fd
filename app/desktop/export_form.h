#pragma once

#include "app/studio/export_choices.h"
#include "app/ui/controls.h"

namespace poise::ui {

/// The form that asks for the name, the folder and the formats of an export.
class ExportForm final : public juce::Component {
public:
    /// `browse` is to ask for a folder, and give it to `setFolder`.
    ExportForm(const ExportChoices& last, const Session& session, std::function<void()> browse);

    void setFolder(const std::filesystem::path& folder) { folder_.replaceText(folder.string()); }
    ExportChoices choices() const;
    PcmFormat samples() const { return findBits(bits_.chosen()).value_or(PcmFormat::int24); }
    bool keepsMaster() const { return keepsMaster_.getToggleState(); }

private:
    void paint(juce::Graphics& g) override;
    void resized() override;

    Entry name_, folder_;
    Key browse_;
    Choice format_, bits_;
    juce::ToggleButton keepsMaster_{"Keep the master gain of the full mix"};
    std::map<Extra, juce::ToggleButton> extras_;
};

} // namespace poise::ui
