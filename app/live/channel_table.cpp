#include "app/live/channel_table.h"

#include "app/cli/console.h"
#include "app/cli/table.h"
#include "app/control/show_parameters.h"
#include "engine/session/socket_list.h"

#include <fmt/format.h>

namespace poise::cli {
namespace {

/// The parameters of one channel, by the last parts of their addresses.
struct ChannelParameters {
    const ParameterTable& all;
    std::string prefix;

    double number(const char* name) const { return all.number(prefix + name); }
    bool isOn(const char* name) const { return all.isOn(prefix + name); }
    std::string text(const char* name) const { return all.text(prefix + name); }
};

std::string statusText(const ChannelParameters& channel) {
    const std::string status = channel.text("status");
    if (status == "feedback") return "FEEDBACK";
    if (status == "too loud") return "TOO LOUD";
    return fmt::format("{:8}", status);
}

std::string gateText(const ChannelParameters& channel) {
    const std::string gate = channel.text("gate");
    return fmt::format("{:5}", gate == "closed" ? "" : gate);
}

std::string groupFaderText(const ChannelParameters& channel) {
    const double db = channel.all.number(fmt::format("/poise/group/{}/fader", channel.text("group")));
    return db == 0.0 ? "" : changeText(db);
}

std::string loudnessText(const ChannelParameters& channel) {
    const double lu = channel.number("loudness");
    return steadyText(lu > silenceDb ? std::optional(lu) : std::nullopt);
}

std::string marksText(const ChannelParameters& channel) {
    std::vector<std::string> marks;
    for (const char* mark : {"capped", "soloist", "chair", "held"})
        if (channel.isOn(mark)) marks.emplace_back(mark);
    if (channel.isOn("link")) marks.push_back(fmt::format("link:{}", channel.number("link")));
    if (channel.isOn("invert")) marks.emplace_back("inv");
    return fmt::format("{}", fmt::join(marks, " "));
}

} // namespace

std::string meterText(double peakDbfs) {
    constexpr std::size_t cells = 12;
    const auto lit = static_cast<std::size_t>(std::clamp(std::ceil((peakDbfs + 60.0) / 5.0), 0.0, 12.0));
    return std::string(lit, peakDbfs > -0.15 ? '!' : '#') + std::string(cells - lit, '.');
}

std::string steadyText(std::optional<double> db) {
    return fmt::format("{:>6}", changeText(db));
}

std::string nameText(const std::string& name) {
    constexpr std::size_t widest = 16;
    const std::string text = printable(name);
    return displayWidth(text) <= widest ? text : clipped(text, widest - 1) + '~';
}

std::vector<std::string> channelLines(const Show& show, const ParameterTable& parameters, std::size_t selected,
                                      const DeskFaderDb& deskFaderDb, std::size_t width) {
    using enum Table::Align;
    Table table({{""},
                 {"In", right},
                 {"Name"},
                 {"State"},
                 {"Input"},
                 {"Gate"},
                 {"Pre", right},
                 {deskFaderDb ? "Desk" : "Fader", right},
                 {"Group", right},
                 {"Share", right},
                 {"Target", right},
                 {"Now", right},
                 {"Marks"}});
    const std::vector<Track>& tracks = show.session().tracks;
    const bool isPanel = show.session().mode == MixMode::speech;
    for (std::size_t i = 0; i < tracks.size(); ++i) {
        const ChannelParameters channel{parameters, channelAddress(show, i, "")};
        const bool shares = !deskFaderDb && channel.isOn("talker");
        table.addRow({i == selected ? ">" : "", socketsText(tracks[i].channel.inputs), nameText(channel.text("name")),
                      statusText(channel), meterText(channel.number("peak")), gateText(channel),
                      deskFaderDb ? "" : steadyText(channel.number("preamp")),
                      steadyText(deskFaderDb ? deskFaderDb(tracks[i]) : channel.number("fader")),
                      groupFaderText(channel), shares ? steadyText(channel.number("share")) : "",
                      steadyText(channel.number("target")), isPanel ? "" : loudnessText(channel), marksText(channel)});
    }
    for (const std::string_view title : {"Pre", "Now", "Gate", "Input", "Target"})
        if (std::ranges::any_of(table.lines(), [width](const std::string& line) { return displayWidth(line) > width; }))
            table.leaveOut(title);
    return table.lines();
}

} // namespace poise::cli
