#include "app/live/report.h"

#include "app/cli/console.h"
#include "app/cli/table.h"
#include "engine/io/text/json_document.h"
#include "engine/session/socket_list.h"

#include <fmt/format.h>

namespace poise::cli {
namespace {

void printShowTable(Show& show, const RigStatus& status) {
    using enum Table::Align;
    Table table(
        {{"In", right}, {"Track"}, {"Role"}, {"Gain dB", right}, {"Target LU", right}, {"Achieved LU", right}, {""}});
    for (std::size_t i = 0; i < show.session().tracks.size(); ++i) {
        const Track& track = show.session().tracks[i];
        const ChannelReading reading = show.readings().channels[i];
        std::string note(track.channel.state == ChannelState::automatic ? ""
                                                                        : channelStates.nameOf(track.channel.state));
        if (note.empty() && !reading.levelLufs) note = "never heard";
        table.addRow({socketsText(track.channel.inputs), track.name, track.role->name, changeText(reading.gainDb()),
                      changeText(show.targetLu(0, i)), changeText(reading.loudnessLu), note});
    }
    table.print();
    fmt::print("\nRan for {:.0f} s. Dropouts: {}.\n", status.seconds, status.dropouts);
}

void printShowJson(Show& show, const RigStatus& status, std::span<const std::string> warnings) {
    const Session& session = show.session();
    Json tracks = Json::array();
    for (std::size_t i = 0; i < session.tracks.size(); ++i) {
        const Track& track = session.tracks[i];
        const ChannelReading reading = show.readings().channels[i];
        tracks.push_back({{"name", track.name},
                          {"inputs", track.channel.inputs},
                          {"role", track.role->name},
                          {"group", groupName(track.role->group)},
                          {"state", channelStates.nameOf(track.channel.state)},
                          {"gain_db", roundToFaderStep(reading.gainDb())},
                          {"pan", track.pan},
                          {"level_lufs", jsonLevel(reading.levelLufs)},
                          {"target_lu", jsonLevel(show.targetLu(0, i))},
                          {"achieved_lu", jsonLevel(reading.loudnessLu)}});
    }
    printJson({{"mode", mixModes.nameOf(session.mode)},
               {"model", session.model.info->name},
               {"template", session.mixTemplate.name},
               {"device", status.device.fullName()},
               {"sample_rate", status.sampleRateHz},
               {"seconds", jsonLevel(status.seconds)},
               {"dropouts", status.dropouts},
               {"tracks", tracks},
               {"master_gain_db", roundToFaderStep(show.readings().buses.front().masterDb)},
               {"warnings", std::vector(warnings.begin(), warnings.end())}});
}

} // namespace

void printDevices(std::span<const DeviceInfo> devices, Output output) {
    using enum Table::Align;
    Json list = Json::array();
    Table table({{"Device"}, {"Inputs", right}, {"Outputs", right}});
    for (const DeviceInfo& device : devices) {
        list.push_back({{"name", device.fullName()}, {"inputs", device.inputs}, {"outputs", device.outputs}});
        table.addRow({device.fullName(), std::to_string(device.inputs), std::to_string(device.outputs)});
    }
    if (output == Output::json)
        printJson(list);
    else if (devices.empty())
        fmt::print("No audio input: no JACK server is running, and ALSA has no free device.\n");
    else
        table.print();
}

void printShow(Show& show, const RigStatus& status, std::span<const std::string> warnings, Output output) {
    output == Output::json ? printShowJson(show, status, warnings) : printShowTable(show, status);
}

} // namespace poise::cli
