#include "app/live/view.h"

#include "app/cli/console.h"
#include "app/cli/table.h"
#include "engine/session/socket_list.h"

#include <fmt/format.h>

namespace poise::cli {
namespace {

/// From -60 to 0 dBFS.
std::string meterText(double peakDbfs) {
    constexpr std::size_t cells = 12;
    const auto lit = static_cast<std::size_t>(std::clamp(std::ceil((peakDbfs + 60.0) / 5.0), 0.0, 12.0));
    return std::string(lit, peakDbfs >= -0.1 ? '!' : '#') + std::string(cells - lit, '.');
}

/// Of one width, so that the columns stand still.
std::string steadyText(std::optional<double> db) {
    return fmt::format("{:>6}", changeText(db));
}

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

std::vector<std::string> channelLines(Show& show, std::size_t selected) {
    using enum Table::Align;
    Table table({{""},
                 {"In", right},
                 {"Name"},
                 {"State"},
                 {"Input"},
                 {"Gate"},
                 {"Pre", right},
                 {"Fader", right},
                 {"Share", right},
                 {"Target", right},
                 {"Now", right},
                 {""}});
    const Session& session = show.session();
    const bool speech = session.mode == MixMode::speech;
    for (std::size_t i = 0; i < session.tracks.size(); ++i) {
        const Track& track = session.tracks[i];
        const ChannelReading reading = show.readings().channels[i];
        const bool closed = reading.gate == GateState::closed;
        table.addRow({i == selected ? ">" : "", socketsText(track.channel.inputs), track.name,
                      fmt::format("{:8}", stateText(track.channel.state, reading, show.controls().checks(i))),
                      meterText(reading.peakDbfs), fmt::format("{:5}", closed ? "" : gateStates.nameOf(reading.gate)),
                      steadyText(reading.preampDb), steadyText(reading.faderDb),
                      speech ? steadyText(reading.shareDb) : "", steadyText(show.targetLu(0, i)),
                      speech ? "" : steadyText(reading.loudnessLu), marksText(track.channel, reading)});
    }
    return table.lines();
}

std::vector<std::string> mixLines(Show& show) {
    Table table({{""}, {""}, {""}, {""}, {""}});
    for (std::size_t m = 0; m < show.mixes(); ++m) {
        const OutputReading reading = show.readings().buses[m];
        table.addRow({m == 0 ? "Main" : show.mix(m).name, "out " + socketsText(show.mix(m).outputs),
                      meterText(reading.peakDbfs), "master" + steadyText(reading.masterDb),
                      reading.limiterDb < -0.05 ? "limiter" + steadyText(reading.limiterDb) : ""});
    }
    return table.lines();
}

std::string heading(const Show& show, const RigStatus& status) {
    const Controls& controls = show.controls();
    const auto seconds = std::lround(std::floor(status.seconds));
    return fmt::format("{}{}{}  {}:{:02}:{:02}  {}  load {:.1f}%  dropouts {}",
                       show.isChecking() ? "SOUND CHECK" : "SHOW", controls.frozen ? ", FROZEN" : "",
                       controls.bypassed ? ", BYPASSED" : "", seconds / 3600, seconds / 60 % 60, seconds % 60,
                       status.connected ? printable(status.device.fullName()) : "NO AUDIO", 100.0 * status.load,
                       status.dropouts);
}

} // namespace

LiveView::Wish LiveView::press(char key) {
    // One slip of a finger must not stop the sound.
    if (std::exchange(askedToQuit_, key == 'q') && key == 'q') return Wish::quit;
    const std::size_t channels = show_.session().tracks.size();
    switch (key) {
    case 'j': selected_ = (selected_ + 1) % channels; break;
    case 'k': selected_ = (selected_ + channels - 1) % channels; break;
    case 'a': show_.setState(selected_, ChannelState::automatic); break;
    case 'm': show_.setState(selected_, ChannelState::manual); break;
    case 'f': show_.setState(selected_, ChannelState::frozen); break;
    case 'x': show_.setState(selected_, ChannelState::muted); break;
    case '+':
    case '=': nudge(1.0); break;
    case '-': nudge(-1.0); break;
    case ' ': show_.setFrozen(!show_.controls().frozen); break;
    case 'b': show_.setBypassed(!show_.controls().bypassed); break;
    case 'c': show_.setSoundCheck(!show_.isChecking()); break;
    case 'C': show_.setSoundCheck(selected_, !show_.controls().channels[selected_].soundCheck); break;
    case 'p': givePriority(); break;
    case 'h': return Wish::hold;
    case 's': return Wish::save;
    default: break;
    }
    return Wish::none;
}

void LiveView::givePriority() {
    const Channel& channel = show_.session().tracks[selected_].channel;
    if (show_.session().mode == MixMode::speech)
        show_.setChair(selected_, !channel.chair);
    else
        show_.setSoloist(selected_, !channel.soloist);
}

void LiveView::nudge(double db) {
    if (show_.session().tracks[selected_].channel.state == ChannelState::manual)
        show_.setFader(selected_, faderLimitsDb.clamp(show_.faderDb(selected_) + db));
    else
        show_.setTarget(0, selected_, targetLimitsLu.clamp(show_.targetLu(0, selected_) + db));
}

std::vector<std::string> LiveView::lines(const RigStatus& status, const std::string& news, std::size_t rows) {
    std::vector<std::string> foot = mixLines(show_);
    foot.emplace_back(askedToQuit_ ? "Press q again to stop the sound and quit." : printable(news));
    foot.emplace_back("up/down choose   a auto  m manual  f freeze  x mute   +/- target or fader");
    foot.emplace_back(show_.session().mode == MixMode::speech ? "p chair   C check this channel"
                                                              : "p soloist   C check this channel");
    foot.emplace_back("space freeze all   h hold my mix   b bypass   c sound check   s save   q quit");

    // The list scrolls to keep the chosen channel in sight.
    const std::vector<std::string> channels = channelLines(show_, selected_);
    const std::size_t room = std::min(channels.size() - 1, std::max(rows, foot.size() + 3) - foot.size() - 2);
    firstShown_ =
        std::clamp(firstShown_, std::max(selected_ + 1, room) - room, std::min(selected_, channels.size() - 1 - room));

    std::vector<std::string> all{heading(show_, status), channels.front()};
    std::ranges::copy(std::span(channels).subspan(1 + firstShown_, room), std::back_inserter(all));
    std::ranges::copy(foot, std::back_inserter(all));
    all.resize(std::min(all.size(), rows));
    return all;
}

} // namespace poise::cli
