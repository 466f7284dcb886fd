#include "app/live/view.h"

#include "app/cli/console.h"
#include "app/cli/table.h"
#include "app/live/link_page.h"
#include "engine/session/socket_list.h"
#include "engine/support/text.h"

#include <fmt/format.h>

namespace poise::cli {
namespace {

std::string clockText(double seconds) {
    const auto whole = std::lround(std::floor(seconds));
    return fmt::format("{}:{:02}:{:02}", whole / 3600, whole / 60 % 60, whole % 60);
}

std::string streamLoudnessText(const ParameterTable& parameters) {
    constexpr double silentLufs = -70.0; // The absolute gate of BS.1770.
    const double lufs = parameters.number("/poise/stream/loudness");
    return fmt::format("{:>5} of {} LUFS", levelText(lufs > silentLufs ? std::optional(lufs) : std::nullopt),
                       levelText(parameters.number("/poise/stream/target")));
}

} // namespace

void LiveView::tell(const std::string& message) {
    constexpr std::size_t mostKept = 3;
    if (messages_.size() == mostKept) messages_.pop_back();
    messages_.push_front(printable(message));
}

std::string LiveView::heading(const RigStatus& status) const {
    const char* stage = isChecking() ? "SHOW, CHANNEL CHECK" : "SHOW";
    if (parameters_.isOn("/poise/soundcheck")) stage = "SOUND CHECK";
    return fmt::format(
        "{}{}{}  {}  {}  load {:.1f}%  dropouts {}", stage, parameters_.isOn("/poise/freeze") ? ", FROZEN" : "",
        parameters_.isOn("/poise/bypass") ? ", BYPASSED" : "", clockText(status.seconds),
        status.connected ? printable(status.device.fullName()) : "NO AUDIO", 100.0 * status.load, status.dropouts);
}

/// The scene comes last, as its name may be too long for the line.
std::string LiveView::statusLine(const RigStatus& status) const {
    std::vector<std::string> parts;
    if (status.recordsTake)
        parts.push_back(fmt::format("RECORDING {} {}", status.take.filename().string(), clockText(status.takeSeconds)));
    else if (status.recordingFailed)
        parts.emplace_back("RECORDING FAILED");
    if (!links_.empty()) parts.push_back(countText(pages_, "page") + " connected");
    if (const std::string scene = parameters_.text("/poise/scene"); !scene.empty()) parts.push_back("scene: " + scene);
    return printable(fmt::format("{}", fmt::join(parts, "   ")));
}

std::vector<std::string> LiveView::mixLines() const {
    Table table({{""}, {""}, {""}, {""}, {""}});
    const auto addRow = [&](const std::string& name, const Sockets& outputs, const std::string& address,
                            const std::string& level) {
        const double limiterDb = parameters_.number(address + "/limiter");
        table.addRow({name, "out " + socketsText(outputs), meterText(parameters_.number(address + "/peak")), level,
                      limiterDb < 0.0 ? "limiter" + steadyText(limiterDb) : ""});
    };
    for (std::size_t m = 0; m < show_.mixes(); ++m) {
        const std::string address = m == 0 ? "/poise/main" : fmt::format("/poise/monitor/{}", m);
        addRow(m == 0 ? "Main" : nameText(parameters_.text(address + "/name")), show_.mix(m).outputs, address,
               "master" + steadyText(parameters_.number(address + "/gain")));
    }
    if (show_.hasStream())
        addRow("Stream", show_.session().streamMix.outputs, "/poise/stream", streamLoudnessText(parameters_));
    std::vector<std::string> lines = table.lines();
    lines.erase(lines.begin()); // The empty heading.
    return lines;
}

/// The latest comes last. Earlier ones are shown if they take no more than a quarter of the screen.
std::vector<std::string> LiveView::messageLines(ScreenSize screen) const {
    if (pending_.key == 'q') return {"Press q again to stop the sound and quit."};
    if (pending_.key == 'r') return {"Press r again to stop the recording."};
    if (!pending_.scene.empty())
        return wrapped(
            fmt::format("Press Enter to recall the scene \"{}\", or n for the next.", printable(pending_.scene)),
            screen.columns);
    std::vector<std::string> all;
    for (const std::string& message : messages_) {
        const auto lines = wrapped("* " + message, screen.columns);
        if (!all.empty() && all.size() + lines.size() > screen.rows / 4) break;
        all.insert(all.begin(), lines.begin(), lines.end());
    }
    return all.empty() ? std::vector<std::string>(1) : all;
}

std::vector<std::string> LiveView::linkLines(std::size_t link, const RigStatus& status, ScreenSize screen) const {
    const std::string& monitor = links_[link].monitor;
    std::vector<std::string> notes{monitor.empty() ? "The page of the whole show"
                                                   : "The page of the monitor " + monitor,
                                   "",
                                   link + 1 < links_.size() ? "w next link   Enter back" : "Enter back",
                                   "",
                                   heading(status),
                                   ""};
    if (!messages_.empty()) notes.push_back("* " + messages_.front());
    return linkPageLines(links_[link], notes, screen);
}

std::vector<std::string> LiveView::lines(const RigStatus& status, ScreenSize screen) {
    if (pending_.link) return linkLines(*pending_.link, status, screen);

    std::vector<std::string> foot{statusLine(status)};
    std::ranges::move(mixLines(), std::back_inserter(foot));
    std::ranges::move(messageLines(screen), std::back_inserter(foot));
    foot.emplace_back("up/down choose   a auto  m manual  f freeze  x mute   +/- target or fader");
    foot.push_back(fmt::format("p {}   C check this channel   n next scene   r record   w web links",
                               takesChair() ? "chair" : "soloist"));
    foot.emplace_back("space freeze all   h hold my mix   b bypass   c sound check   s save   q quit");

    // The list scrolls to keep the chosen channel in sight.
    const auto channels = channelLines(show_, parameters_, selected_, deskFaderDb_, screen.columns);
    const std::size_t room = std::min(channels.size() - 1, std::max(screen.rows, foot.size() + 3) - foot.size() - 2);
    firstShown_ =
        std::clamp(firstShown_, std::max(selected_ + 1, room) - room, std::min(selected_, channels.size() - 1 - room));

    std::vector<std::string> all{heading(status), channels.front()};
    std::ranges::copy(std::span(channels).subspan(1 + firstShown_, room), std::back_inserter(all));
    std::ranges::copy(foot, std::back_inserter(all));
    all.resize(std::min(all.size(), screen.rows));
    for (std::string& line : all) line = clipped(line, screen.columns);
    return all;
}

} // namespace poise::cli
