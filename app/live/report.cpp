#include "app/live/report.h"

#include "app/cli/console.h"
#include "app/cli/show_report.h"
#include "app/cli/table.h"
#include "engine/results/show_json.h"
#include "engine/session/socket_list.h"

#include <fmt/format.h>

namespace poise::cli {
namespace {

void printShowTable(Show& show, const RigStatus& status, const DeskFaderDb& deskFaderDb) {
    using enum Table::Align;
    Table table({{"In", right},
                 {"Track"},
                 {"Role"},
                 {"Gain dB", right},
                 {"Desk dB", right},
                 {"Target LU", right},
                 {"Achieved LU", right},
                 {""}});
    for (std::size_t i = 0; i < show.session().tracks.size(); ++i) {
        const Track& track = show.session().tracks[i];
        const ChannelReading reading = show.readings().channels[i];
        table.addRow({socketsText(track.channel.inputs), track.name, track.role->name, changeText(reading.gainDb()),
                      deskFaderDb ? changeText(deskFaderDb(track)) : "", changeText(show.targetLu(0, i)),
                      changeText(reading.loudnessLu), channelNote(show, i)});
    }
    table.print();
    fmt::print("\nRan for {:.0f} s. Dropouts: {}.\n", status.seconds, status.dropouts);
}

void printShowJson(Show& show, const RigStatus& status, std::span<const std::string> warnings) {
    const Json run{{"device", status.device.fullName()},
                   {"sample_rate", status.sampleRateHz},
                   {"seconds", jsonLevel(status.seconds)},
                   {"dropouts", status.dropouts}};
    printJson(showJson(show, run, warnings));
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

void printShow(Show& show, const RigStatus& status, const DeskFaderDb& deskFaderDb,
               std::span<const std::string> warnings, Output output) {
    output == Output::json ? printShowJson(show, status, warnings) : printShowTable(show, status, deskFaderDb);
}

} // namespace poise::cli
