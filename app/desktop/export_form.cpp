#include "app/desktop/export_form.h"

namespace poise::ui {
namespace {

constexpr int formRow = 38, formLabelWidth = 70;

struct ExtraLook {
    Extra extra;
    const char *label, *tip;
};

constexpr std::array<ExtraLook, 9> extraLooks{{
    {Extra::stems, "Stems", "Each track as it is in the mix, for any DAW"},
    {Extra::groupStems, "Group stems", "One stem for each group, such as the drums, as it is in the mix"},
    {Extra::report, "Report", "A web page to send to the band, with a before and after player"},
    {Extra::reaper, "REAPER project", "The original files, with faders, pans and automation"},
    {Extra::dawProject, "DAWproject", "The same for Bitwig, Studio One and Cubase"},
    {Extra::ardour, "Ardour session", "The same for Ardour. In version 7, connect the master to your sound card"},
    {Extra::audacity, "Audacity list", "The stems, and a file that opens them together"},
    {Extra::faderSheet, "Fader sheet", "Gains and pans, as CSV"},
    {Extra::moves, "Fader moves", "Every move of ride or speech mode, as CSV"},
}};

} // namespace

ExportForm::ExportForm(const ExportChoices& last, const Session& session, std::function<void()> browse)
    : name_(*this, "Name", "The files' names start with this"), folder_(*this, "Folder", "Where the files go"),
      browse_(*this, "Choose...", "Choose the folder", std::move(browse)),
      format_(*this, "Format", "The format of the mix", {".wav", ".flac", ".mp3", ".opus"}, {}),
      bits_(*this, "Bits", "The sample format of the mix and the stems; 16 is dithered", {"16", "24", "float"}, {}) {
    name_.showText(last.name);
    setFolder(last.folder);
    format_.showChosen(last.mixEnding);
    bits_.showChosen(bitsName(session.samples));
    introduce(
        keepsMaster_, *this, keepsMaster_.getButtonText(),
        "For an instrumental or a TV mix: the tracks that are not muted stay as loud as they are in the full mix");
    keepsMaster_.setToggleState(session.keepsMaster, juce::dontSendNotification);
    for (const ExtraLook& look : extraLooks) {
        juce::ToggleButton& tick = extras_[look.extra];
        introduce(tick, *this, look.label, look.tip);
        tick.setButtonText(look.label);
        tick.setToggleState(last.extras.contains(look.extra), juce::dontSendNotification);
    }
    if (const auto copy = projectCopyOf(session)) {
        extras_[*copy].setButtonText("Copy of the project");
        extras_[*copy].setTooltip("Your project as NAME-balanced, with only its faders changed");
    }
    extras_[Extra::moves].setEnabled(session.mode != MixMode::fixed);
    setSize(0, 4 * formRow + 5 * 28 + 4);
}

ExportChoices ExportForm::choices() const {
    ExportChoices chosen{folder_.typed(), name_.typed(), format_.chosen()};
    for (const auto& entry : extras_)
        if (entry.second.getToggleState()) chosen.extras.insert(entry.first);
    return chosen;
}

void ExportForm::paint(juce::Graphics& g) {
    Area labels = getLocalBounds().withWidth(formLabelWidth);
    for (const char* label : {"Name", "Folder", "Mix", "Master", "Also"})
        write(g, label, labels.removeFromTop(formRow).withHeight(28), Type::body, colours::soft);
    write(g, "Bits", bits_.getBounds().translated(-40, 0).withWidth(40), Type::body, colours::soft);
}

void ExportForm::resized() {
    Area area = getLocalBounds().withTrimmedLeft(formLabelWidth);
    const auto nextRow = [&area] { return area.removeFromTop(formRow).withHeight(28); };
    name_.setBounds(nextRow());
    Area row = nextRow();
    browse_.setBounds(row.removeFromRight(96));
    folder_.setBounds(row.withTrimmedRight(8));
    row = nextRow();
    format_.setBounds(row.removeFromLeft(110));
    bits_.setBounds(row.withTrimmedLeft(64).withWidth(90));
    keepsMaster_.setBounds(nextRow().translated(-6, 0));
    int place = 0;
    for (const ExtraLook& look : extraLooks) {
        extras_[look.extra].setBounds(area.getX() - 6 + place % 2 * 200, area.getY() + place / 2 * 28, 190, 26);
        ++place;
    }
}

} // namespace poise::ui
