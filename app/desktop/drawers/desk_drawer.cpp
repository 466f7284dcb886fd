#include "app/desktop/drawers/desk_drawer.h"

namespace poise::ui {

DeskDrawer::DeskDrawer(Stage& shown)
    : Drawer(shown, "Desk", "Have Poise move the faders of a mixing desk"),
      kind_(*this, "Kind of desk", "A Behringer X32 or a Midas M32, or an X Air", {"X32 or M32", "X Air"}, {}),
      host_(*this, "Desk address", "The desk's address on the network"),
      holds_(*this, "Hold the desk's mix",
             "Ride around the desk's faders as they stand. Without this, Poise moves them towards the template"),
      plays_(*this, "Also play Poise's own mix",
             "Send the main mix to its outputs. Take care that the desk does not feed it back into a channel"),
      connect_(*this, "Connect", "Read the desk's names, faders and mutes, and move its faders from then on",
               [this] { connect(); }),
      disconnect_(*this, "Disconnect", "Leave the desk's faders alone, and play Poise's own mix again",
                  [this] { stage.disconnectDesk(); }) {
    kind_.setSelectedItemIndex(static_cast<int>(DeskChoice().kind), juce::dontSendNotification);
    host_.setTextToShowWhenEmpty("such as 192.168.1.20", colours::soft);
    endTypingOnEnter(host_, [this] { connect(); });
    holds_.show(DeskChoice().holdsMix);
    addRow("Kind", {{&kind_, 200}});
    addRow("Address", {{&host_, 200}});
    addRow("Mix", {{&holds_, 180}, {&plays_}});
    addRow({}, {{&connect_, 120}, {&disconnect_, 120}});
}

void DeskDrawer::connect() {
    stage.connectDesk({.kind = static_cast<DeskKind>(kind_.getSelectedItemIndex()),
                       .host = host_.typed(),
                       .holdsMix = holds_.getToggleState(),
                       .playsMainMix = plays_.getToggleState()});
}

Drawer::Summary DeskDrawer::summary() const {
    switch (stage.deskState()) {
    case DeskState::connecting: return {"Desk: connecting", colours::warning};
    case DeskState::connected: return {"Desk: connected", colours::good};
    case DeskState::lost: return {"Desk: lost", colours::bad};
    case DeskState::waiting:
        return stage.deskFailure().empty() ? Summary{"Desk: waiting", colours::warning}
                                           : Summary{"Desk: failed", colours::bad};
    default: return {getTitle()};
    }
}

void DeskDrawer::showState() {
    const juce::String toLeave = stage.status() ? " To disconnect, stop the audio first." : "";
    if (!stage.deskFailure().empty())
        return note(sentenceOf(stage.deskFailure()) + " To start without a desk, press Disconnect.", colours::bad);
    switch (stage.deskState()) {
    case DeskState::connecting: return note("Poise is waiting for the desk to answer.", colours::warning);
    case DeskState::connected: return note("Connected. Poise moves only the desk's faders and mutes." + toLeave);
    case DeskState::lost: return note("The desk has stopped answering. Poise goes on trying." + toLeave, colours::bad);
    case DeskState::waiting: return note("Poise has left the desk, and connects again when you start the audio.");
    default:
        note(juce::String(stage.status() ? "To connect, stop the audio first. " : "") +
             "Input N must carry the desk's channel N, from before its fader. Poise takes the desk's names, faders "
             "and mutes.");
    }
}

void DeskDrawer::refresh() {
    const DeskState state = stage.deskState();
    const bool linked = state == DeskState::connected || state == DeskState::lost;

    // A desk that is waiting keeps what was chosen, so the form must go on showing that.
    const bool settled = linked || (state == DeskState::waiting && stage.deskFailure().empty());
    const juce::String obstacle = sentenceOf(stage.setUpObstacle());
    const juce::String formObstacle = settled ? "Disconnect the desk first." : obstacle;
    disableFor(kind_, formObstacle);
    disableFor(host_, formObstacle);
    for (Tick* tick : {&holds_, &plays_}) disableFor(*tick, formObstacle);
    disableFor(connect_, linked ? "The desk is connected." : obstacle);
    connect_.light(connect_.isEnabled());
    if (state == DeskState::none)
        disableFor(disconnect_, "No desk is connected.");
    else
        disableFor(disconnect_, stage.status() ? obstacle : "");
    showState();
}

} // namespace poise::ui
