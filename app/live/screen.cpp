#include "app/live/screen.h"

#include "app/cli/console.h"
#include "app/live/link_page.h"

#include <fmt/format.h>
#include <unistd.h>

namespace poise::cli {

Screen::Screen() : output_(STDOUT_FILENO), errors_(STDERR_FILENO) {}

void Screen::note(const std::string& message) {
    if (view_)
        view_->tell(message);
    else
        errors_.write(fmt::format("poise: {}\n", printable(message)));
}

void Screen::warn(const std::string& message) {
    constexpr std::size_t mostKept = 1000;
    if (warnings_.size() < mostKept) warnings_.emplace_back(message);
    if (view_) return view_->tell(message);
    errors_.write(fmt::format("warning: {}\n", printable(message)));
    warningsPrinted_ = warnings_.size();
}

void Screen::printLinks(const std::vector<WebLink>& links) {
    if (view_) return;
    for (const WebLink& link : links) note(fmt::format("{} is at {}", pageName(link), link.url));
}

void Screen::printQrCode(const WebLink& link) {
    if (!view_ && isForPhones(link)) errors_.write(fmt::format("{}\n", fmt::join(qrCodeLines(link.url), "\n")));
}

void Screen::openView(LiveView view) {
    errors_.awaitIdle(); // Both usually go to one terminal.
    view_.emplace(std::move(view));
    for (const Warning& warning : warnings_) view_->tell(warning.text);
    terminal_.emplace(output_);
}

void Screen::closeView() {
    if (!view_) return;
    terminal_.reset();
    view_.reset();
    output_.awaitIdle();
    for (const Warning& warning : std::span(warnings_).subspan(warningsPrinted_))
        errors_.write(fmt::format("warning: {}\n", printable(warning.text)));
    warningsPrinted_ = warnings_.size();
}

void Screen::finish() {
    errors_.finish();
    output_.finish();
}

LiveView::Wish Screen::service(const RigStatus& status, const WebRemote* web, Rig::Time now) {
    if (view_ && Terminal::hasHungUp()) closeView();
    if (!view_ || !terminal_) return LiveView::Wish::none;
    for (const char key : Terminal::keys())
        if (view_->press(key) == LiveView::Wish::quit) return LiveView::Wish::quit;

    // A slow link gets fewer pictures, and never an old one.
    if (now >= nextDraw_ && output_.isIdle()) {
        nextDraw_ = now + std::chrono::milliseconds(80);
        if (web) view_->setWeb(web->links(), web->pages());
        terminal_->draw(view_->lines(status, Terminal::size()));
    }
    return LiveView::Wish::none;
}

} // namespace poise::cli
