#include "app/desktop/drawers/stream_drawer.h"

#include "engine/session/socket_list.h"

#include <fmt/format.h>

namespace poise::ui {

StreamDrawer::StreamDrawer(Stage& shown)
    : Drawer(shown, "Stream", "A second mix, held at one loudness for listeners who are not in the room"),
      outputs_(*this, "Stream outputs", "Where the stream's mix goes, such as 3+4. Leave it empty for no stream",
               [this](const std::string& pair) { stage.setStreamOutputs(pair); }),
      loudness_(*this, Bar::Kind::target, "Stream loudness",
                "The loudness to hold, in LUFS; the colour shows how loud it is. Double-click for the default",
                streamLimitsLufs, [this](std::optional<double> lufs) {
                    stage.setNumber("/poise/stream/target", lufs.value_or(StreamMix().loudnessLufs));
                }) {
    loudness_.allowTyping("LUFS", streamLimitsLufs);
    outputs_.setTextToShowWhenEmpty("none", colours::soft);
    endTypingOnEnter(outputs_);
    addRow("Outputs", {{&outputs_, 90}});
    addRow("Aim, LUFS", {{&loudness_}});
}

std::optional<double> StreamDrawer::playingLufs() const {
    if (!stage.show().hasStream() || !stage.status()) return std::nullopt;
    const double lufs = stage.parameters().number("/poise/stream/loudness");
    return lufs > -70.0 ? std::optional(lufs) : std::nullopt;
}

Drawer::Summary StreamDrawer::summary() const {
    if (const auto lufs = playingLufs())
        return {textOf(fmt::format("Stream: −{:.0f} LUFS", std::abs(*lufs))), colours::good};
    if (!stage.show().hasStream()) return {getTitle()};
    return {"Stream: " + textOf(socketsText(stage.show().session().streamMix.outputs))};
}

void StreamDrawer::refresh() {
    const StreamMix& stream = stage.show().session().streamMix;
    const bool hasStream = stage.show().hasStream();
    const juce::String obstacle = textOf(stage.setUpObstacle());
    disableFor(outputs_, sentenceOf(stage.setUpObstacle()));
    outputs_.showText(socketsText(stream.outputs));
    disableFor(loudness_, hasStream ? "" : "Give the stream its outputs first.");
    loudness_.setAlpha(hasStream ? 1.0F : 0.4F);
    loudness_.show({stream.loudnessLufs, playingLufs(), colours::good});
    note(juce::String(hasStream ? "Poise holds the stream at this loudness through songs and speech. The room's mix "
                                  "does not change."
                                : "There is no stream. For one, give it outputs of its own, such as 3+4.") +
         (obstacle.isEmpty() ? "" : " To change the outputs, " + obstacle + "."));
}

} // namespace poise::ui
