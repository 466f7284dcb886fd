#include "app/live/channel_table.h"

#include "app/cli/console.h"
#include "app/cli/table.h"
#include "engine/session/socket_list.h"

#include <fmt/format.h>

namespace poise::cli {
namespace {

/// An automatic channel also tells how far it has got.
std::string_view stateText(ChannelState state, const ChannelReading& reading, bool soundCheck) {
    if (reading.feedbackDb < -0.5 && state != ChannelState::muted) return "FEEDBACK";
    if (reading.guardDb < -0.5 && state != ChannelState::muted) return "TOO LOUD";
    if (state != ChannelState::automatic || reading.locked) return channelStates.nameOf(state);
    if (!reading.levelLufs) return "unheard";
    return soundCheck ? "heard" : "learning";
}

std::string marksText(const Channel& channel, const ChannelReading& reading) {
    std::vector<std::string_view> marks;
    if (reading.ceilingDb) marks.emplace_back("capped");
    if (channel.soloist) marks.emplace_back("soloist");
    if (channel.chair) marks.emplace_back("chair");
    if (channel.held) marks.emplace_back("held");
    return fmt::format("{}", fmt::join(marks, " "));
}

std::string nameText(const Track& track) {
    constexpr std::size_t widest = 16;
    const std::string name = printable(track.name);
    return displayWidth(name) <= widest ? name : clipped(name, widest - 1) + '~';
}

} // namespace

std::string meterText(double peakDbfs) {
    constexpr std::size_t cells = 12;
    const auto lit = static_cast<std::size_t>(std::clamp(std::ceil((peakDbfs + 60.0) / 5.0), 0.0, 12.0));
    return std::string(lit, peakDbfs >= -0.1 ? '!' : '#') + std::string(cells - lit, '.');
}

std::string steadyText(std::optional<double> db) {
    return fmt::format("{:>6}", changeText(db));
}

std::vector<std::string> channelLines(Show& show, std::size_t selected, const DeskFaderDb& deskFaderDb,
                                      std::size_t width) {
    using enum Table::Align;
    Table table({{""},
                 {"In", right},
                 {"Name"},
                 {"State"},
                 {"Input"},
                 {"Gate"},
                 {"Pre", right},
                 {deskFaderDb ? "Desk" : "Fader", right},
                 {"Share", right},
                 {"Target", right},
                 {"Now", right},
                 {"Marks"}});
    const Session& session = show.session();
    const bool speech = session.mode == MixMode::speech;
    for (std::size_t i = 0; i < session.tracks.size(); ++i) {
        const Track& track = session.tracks[i];
        const ChannelReading reading = show.readings().channels[i];
        const bool closed = reading.gate == GateState::closed;
        table.addRow({i == selected ? ">" : "", socketsText(track.channel.inputs), nameText(track),
                      fmt::format("{:8}", stateText(track.channel.state, reading, show.controls().checks(i))),
                      meterText(reading.peakDbfs), fmt::format("{:5}", closed ? "" : gateStates.nameOf(reading.gate)),
                      deskFaderDb ? "" : steadyText(reading.preampDb),
                      steadyText(deskFaderDb ? deskFaderDb(track) : reading.faderDb),
                      speech && !deskFaderDb ? steadyText(reading.shareDb) : "", steadyText(show.targetLu(0, i)),
                      speech ? "" : steadyText(reading.loudnessLu), marksText(track.channel, reading)});
    }
    for (const std::string_view title : {"Pre", "Now", "Gate", "Input", "Target"})
        if (std::ranges::any_of(table.lines(), [width](const std::string& line) { return displayWidth(line) > width; }))
            table.leaveOut(title);
    return table.lines();
}

} // namespace poise::cli
