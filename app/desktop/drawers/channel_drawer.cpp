#include "app/desktop/drawers/channel_drawer.h"

#include "engine/session/channel_edits.h"
#include "engine/session/socket_list.h"

#include <fmt/format.h>

namespace poise::ui {
namespace {

constexpr std::string_view usualHighPassOption = "Usual for its role", noLinkOption = "No other channel";

std::string highPassText(double hz) {
    return hz > 0.0 ? fmt::format("{:.0f} Hz", hz) : "Off";
}

std::vector<std::string> highPassOptions() {
    std::vector options{std::string(usualHighPassOption)};
    for (const double hz : {0, 30, 40, 50, 60, 80, 100, 120, 150, 200, 250, 300, 400})
        options.push_back(highPassText(hz));
    return options;
}

std::string channelText(const Track& track) {
    return fmt::format("{}  {}", socketsText(track.channel.inputs), track.name);
}

} // namespace

ChannelDrawer::ChannelDrawer(Stage& shown, std::function<std::string()> chosenName)
    : Drawer(shown, "Channel limits", "The chosen channel's limits, high-pass filter, polarity and link"),
      chosenName_(std::move(chosenName)),
      boost_(*this, Bar::Kind::fader, "Max boost",
             "How far Poise may raise the fader, in dB. Double-click for the default", rangeLimitsDb,
             [this](std::optional<double> db) { stage.setNumber(address("max-boost"), db); }),
      cut_(*this, Bar::Kind::fader, "Max cut", "How far Poise may lower the fader, in dB. Double-click for the default",
           {-rangeLimitsDb.highest, 0.0},
           [this](std::optional<double> db) {
               stage.setNumber(address("max-cut"), db ? std::optional(std::abs(*db)) : db);
           }),
      highPass_(*this, "High-pass", "Takes out the rumble under this frequency", highPassOptions(),
                [this](const std::string& option) { chooseHighPass(option); }),
      invert_(*this, "Invert the polarity", "For a microphone that faces another, such as under a snare",
              [this] { stage.flip(address("invert")); }),
      link_(*this, "Link", "Two inputs of one instrument are ridden alike, and edited together", {},
            [this](const std::string&) { chooseLink(); }) {
    boost_.allowTyping("dB", rangeLimitsDb);
    cut_.allowTyping("dB", {-rangeLimitsDb.highest, rangeLimitsDb.highest}); // A cut is typed with or without its sign.
    name_.setBorderSize({});
    name_.setMouseClickGrabsKeyboardFocus(false);
    addAndMakeVisible(name_);
    addRow("Channel", {{&name_}});
    addRow("Max boost", {{&boost_}});
    addRow("Max cut", {{&cut_}});
    addRow("High-pass", {{&highPass_, 170}, {&invert_}});
    addRow("Linked to", {{&link_}});
}

std::string ChannelDrawer::address(std::string_view name) const {
    return stage.addressOf(std::min(track_, stage.show().session().tracks.size() - 1), name);
}

void ChannelDrawer::chooseHighPass(const std::string& option) {
    highPass_.showChosen(option);
    stage.setNumber(address("high-pass"),
                    option == usualHighPassOption ? std::nullopt : std::optional(textOf(option).getDoubleValue()));
}

void ChannelDrawer::chooseLink() {
    link_.showChosen(link_.chosen());
    stage.set(address("link"), linkInputs_.at(static_cast<std::size_t>(link_.getSelectedItemIndex())));
}

void ChannelDrawer::showLink() {
    const Session& session = stage.show().session();
    std::vector options{std::string(noLinkOption)};
    linkInputs_ = {0};
    for (std::size_t i = 0; i < session.tracks.size(); ++i) {
        if (i == track_) continue;
        options.push_back(channelText(session.tracks[i]));
        linkInputs_.push_back(static_cast<int>(session.tracks[i].channel.inputs.front()));
    }
    link_.keepOffering(std::move(options));

    std::vector<std::string> linked;
    for (const std::size_t i : linkedTracks(session, track_))
        if (i != track_) linked.push_back(channelText(session.tracks[i]));
    link_.showChosen(linked.empty() ? std::string(noLinkOption) : fmt::format("{}", fmt::join(linked, ",  ")));
    disableFor(link_, session.tracks.size() > 1 ? "" : "There is no other channel.");
}

void ChannelDrawer::refresh() {
    const std::vector<Track>& tracks = stage.show().session().tracks;
    const auto chosen = std::ranges::find(tracks, chosenName_(), &Track::name);
    track_ = chosen == tracks.end() ? 0 : static_cast<std::size_t>(chosen - tracks.begin());
    const Track& track = tracks[track_];
    const ParameterTable& now = stage.parameters();

    const juce::String name = textOf(channelText(track));
    name_.setText(name, juce::dontSendNotification);
    name_.setFont(fontFor(name, Type::strong));
    boost_.show({.value = now.number(address("max-boost")), .isOwn = track.channel.mostBoostDb.has_value()});
    cut_.show({.value = -now.number(address("max-cut")), .isOwn = track.channel.mostCutDb.has_value()});
    highPass_.showChosen(highPassText(now.number(address("high-pass"))));
    invert_.show(now.isOn(address("invert")));
    showLink();
    note(stage.playsMainMix() ? "The limits count from where the sound check left the fader. To set another channel, "
                                "click its strip."
                              : "The limits count from where you last put the desk's fader. The filter and the "
                                "polarity act only on what Poise itself hears and plays.");
}

} // namespace poise::ui
