#include "app/live/terminal.h"

#include "app/cli/console.h"

#include <poll.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include <array>
#include <cstdlib>

namespace poise::cli {
namespace {

bool isReady(int descriptor, short event) {
    pollfd wanted{descriptor, event, 0};
    return ::poll(&wanted, 1, 0) > 0;
}

} // namespace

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

bool Terminal::available() noexcept {
    const char* kind = std::getenv("TERM");
    return ::isatty(STDOUT_FILENO) == 1 && ::tcgetpgrp(STDIN_FILENO) == ::getpgrp() &&
           (kind == nullptr || std::string_view(kind) != "dumb");
}

bool Terminal::hasHungUp() noexcept {
    return isReady(STDIN_FILENO, 0); // `poll` tells of a hang-up unasked.
}

Terminal::Terminal(BackgroundOutput& output) : output_(output) {
    ::tcgetattr(STDIN_FILENO, &before_);
    termios raw = before_;
    raw.c_lflag &= ~static_cast<tcflag_t>(ICANON | ECHO);
    // Ctrl-S would stall the view, and Ctrl-Z and Ctrl-\ would stop the sound.
    raw.c_iflag &= ~static_cast<tcflag_t>(IXON);
    raw.c_cc[VSUSP] = raw.c_cc[VQUIT] = _POSIX_VDISABLE;
    raw.c_cc[VMIN] = raw.c_cc[VTIME] = 0;
    ::tcsetattr(STDIN_FILENO, TCSANOW, &raw);
    output_.write("\x1b[?1049h\x1b[?25l\x1b[?7l"); // The other screen, with no cursor and no wrapping.
}

Terminal::~Terminal() {
    output_.write("\x1b[?7h\x1b[?25h\x1b[?1049l");
    // TCSAFLUSH would wait for a terminal that has stalled.
    ::tcflush(STDIN_FILENO, TCIFLUSH);
    ::tcsetattr(STDIN_FILENO, TCSANOW, &before_);
}

ScreenSize Terminal::size() noexcept {
    winsize size{};
    const bool known = ::ioctl(STDOUT_FILENO, TIOCGWINSZ, &size) == 0 && size.ws_row > 0 && size.ws_col > 0;
    return known ? ScreenSize{size.ws_row, size.ws_col} : ScreenSize{};
}

void Terminal::draw(const std::vector<std::string>& lines) {
    std::string screen = "\x1b[H";
    for (const std::string& line : lines) screen += "\x1b[K" + line + (&line == &lines.back() ? "" : "\n");
    output_.write(screen + "\x1b[J");
}

std::string Terminal::keys() {
    std::array<char, 64> typed{};
    const auto count = isReady(STDIN_FILENO, POLLIN) ? ::read(STDIN_FILENO, typed.data(), typed.size()) : 0;
    std::string keys;
    for (std::string_view rest(typed.data(), static_cast<std::size_t>(std::max<ssize_t>(count, 0))); !rest.empty();) {
        std::size_t length = 1;
        if (rest.front() != '\x1b') {
            keys += rest.front();
        } else {
            // Any other special key is passed over whole, or its letters would be taken for commands.
            length = std::min(rest.find_first_not_of("0123456789;", 2), rest.size() - 1) + 1;
            if (length == 3 && rest[2] == 'A') keys += 'k';
            if (length == 3 && rest[2] == 'B') keys += 'j';
        }
        rest.remove_prefix(length);
    }
    return keys;
}

} // namespace poise::cli
