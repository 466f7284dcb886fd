#include "app/live/link_page.h"

#include "app/cli/console.h"
#include "app/web/show/qr_code.h"

#include <algorithm>
#include <array>

namespace poise::cli {
namespace {

using QrModules = std::vector<std::vector<bool>>;

constexpr std::size_t standardQuietZone = 4; // ISO/IEC 18004, in modules.
constexpr std::size_t leastQuietZone = 2;

std::vector<std::string> drawnCode(const QrModules& modules, std::size_t quietZone) {
    // Themes change the first sixteen colours, but not these. The light modules are the ink, so that the code is also
    // right in a log that has lost its colours, on a dark screen.
    constexpr std::string_view whiteOnBlack = "\x1b[38;5;231;48;5;16m";
    constexpr std::array<std::string_view, 4> cells{"█", "▄", "▀", " "};
    const auto isDark = [&](std::size_t row, std::size_t column) {
        const auto isInside = [&](std::size_t at) { return at >= quietZone && at < quietZone + modules.size(); };
        return isInside(row) && isInside(column) && modules[row - quietZone][column - quietZone];
    };
    const std::size_t width = modules.size() + 2 * quietZone;
    std::vector<std::string> lines;
    for (std::size_t row = 0; row < width; row += 2) {
        std::string& line = lines.emplace_back(whiteOnBlack);
        for (std::size_t column = 0; column < width; ++column)
            line += cells.at((isDark(row, column) ? 1U : 0U) + (isDark(row + 1, column) ? 2U : 0U));
        line += "\x1b[0m";
    }
    return lines;
}

std::vector<std::string> wrappedNotes(const std::vector<std::string>& notes, std::size_t width) {
    std::vector<std::string> lines;
    for (const std::string& note : notes)
        for (const std::string& line : wrapped(printable(note), width)) lines.push_back(clipped(line, width));
    return lines;
}

} // namespace

std::string pageName(const WebLink& link) {
    return link.monitor.empty() ? "the page" : "the page of the monitor " + link.monitor;
}

bool isForPhones(const WebLink& link) {
    constexpr std::array loopback{"http://127.", "http://[::1]", "http://localhost:"};
    return std::ranges::none_of(loopback, [&link](const char* start) { return link.url.starts_with(start); });
}

std::vector<std::string> qrCodeLines(const std::string& url) {
    return drawnCode(qrCodeOf(url), standardQuietZone);
}

std::vector<std::string> linkPageLines(const WebLink& link, const std::vector<std::string>& notes, ScreenSize screen) {
    std::vector<std::string> address;
    for (std::size_t at = 0; at < link.url.size(); at += screen.columns)
        address.push_back(printable(link.url.substr(at, screen.columns)));
    const std::size_t rows = screen.rows - std::min(screen.rows, address.size());

    const QrModules modules = qrCodeOf(link.url);
    const std::size_t room = std::min(2 * rows, screen.columns);
    const std::size_t quietZone = std::min(standardQuietZone, (room - std::min(room, modules.size())) / 2);
    std::vector<std::string> lines;
    if (!isForPhones(link) || quietZone < leastQuietZone) {
        std::vector<std::string> all = notes;
        all.emplace_back(isForPhones(link)
                             ? "Enlarge the terminal to see the QR code."
                             : "Only this computer can open this link. For phones, give --web 0.0.0.0:PORT.");
        lines = wrappedNotes(all, screen.columns);
    } else {
        lines = drawnCode(modules, quietZone);
        const std::size_t used = modules.size() + 2 * quietZone + 2;
        const auto beside = used < screen.columns ? wrappedNotes(notes, screen.columns - used) : decltype(lines)();
        for (std::size_t i = 0; i < std::min(lines.size(), beside.size()); ++i) lines[i] += "  " + beside[i];
    }
    lines.resize(std::min(lines.size(), rows));
    std::ranges::copy(address, std::back_inserter(lines));
    lines.resize(std::min(lines.size(), screen.rows));
    return lines;
}

} // namespace poise::cli
