#include "app/live/view.h"

#include "app/cli/console.h"
#include "app/cli/table.h"
#include "engine/session/socket_list.h"

#include <fmt/format.h>

namespace poise::cli {
namespace {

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
    const char* stage = show.isChecking() ? "SHOW, CHANNEL CHECK" : "SHOW";
    if (controls.soundCheck) stage = "SOUND CHECK";
    return fmt::format(
        "{}{}{}  {}:{:02}:{:02}  {}  load {:.1f}%  dropouts {}", stage, controls.frozen ? ", FROZEN" : "",
        controls.bypassed ? ", BYPASSED" : "", seconds / 3600, seconds / 60 % 60, seconds % 60,
        status.connected ? printable(status.device.fullName()) : "NO AUDIO", 100.0 * status.load, status.dropouts);
}

/// Breaks printable text between its words.
std::vector<std::string> wrapped(std::string text, std::size_t width) {
    std::vector<std::string> lines;
    while (displayWidth(text) > width) {
        const std::size_t space = text.rfind(' ', clipped(text, width).size());
        if (space == std::string::npos) break;
        lines.push_back(text.substr(0, space));
        text.erase(0, space + 1);
    }
    lines.push_back(text);
    return lines;
}

} // namespace

void LiveView::tell(const std::string& message) {
    constexpr std::size_t mostKept = 3;
    if (messages_.size() == mostKept) messages_.pop_back();
    messages_.push_front(printable(message));
}

/// The latest comes last. Earlier ones are shown if they take no more than a quarter of the screen.
std::vector<std::string> LiveView::messageLines(ScreenSize screen) const {
    if (askedToQuit_) return {"Press q again to stop the sound and quit."};
    std::vector<std::string> all;
    for (const std::string& message : messages_) {
        const auto lines = wrapped("* " + message, screen.columns);
        if (!all.empty() && all.size() + lines.size() > screen.rows / 4) break;
        all.insert(all.begin(), lines.begin(), lines.end());
    }
    return all.empty() ? std::vector<std::string>(1) : all;
}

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

std::vector<std::string> LiveView::lines(const RigStatus& status, ScreenSize screen) {
    std::vector<std::string> foot = mixLines(show_);
    std::ranges::move(messageLines(screen), std::back_inserter(foot));
    foot.emplace_back("up/down choose   a auto  m manual  f freeze  x mute   +/- target or fader");
    foot.emplace_back(show_.session().mode == MixMode::speech ? "p chair   C check this channel"
                                                              : "p soloist   C check this channel");
    foot.emplace_back("space freeze all   h hold my mix   b bypass   c sound check   s save   q quit");

    // The list scrolls to keep the chosen channel in sight.
    const std::vector<std::string> channels = channelLines(show_, selected_, deskFaderDb_, screen.columns);
    const std::size_t room = std::min(channels.size() - 1, std::max(screen.rows, foot.size() + 3) - foot.size() - 2);
    firstShown_ =
        std::clamp(firstShown_, std::max(selected_ + 1, room) - room, std::min(selected_, channels.size() - 1 - room));

    std::vector<std::string> all{heading(show_, status), channels.front()};
    std::ranges::copy(std::span(channels).subspan(1 + firstShown_, room), std::back_inserter(all));
    std::ranges::copy(foot, std::back_inserter(all));
    all.resize(std::min(all.size(), screen.rows));
    for (std::string& line : all) line = clipped(line, screen.columns);
    return all;
}

} // namespace poise::cli
