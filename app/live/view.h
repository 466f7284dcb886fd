#pragma once

#include "app/device/rig.h"
#include "app/live/channel_table.h"
#include "app/live/terminal.h"

#include <deque>

namespace poise::cli {

/// The text of the terminal view, and what its keys do.
class LiveView {
public:
    enum class Wish { none, hold, save, quit };

    /// The show must outlive it.
    explicit LiveView(Show& show, DeskFaderDb deskFaderDb = {}) : show_(show), deskFaderDb_(std::move(deskFaderDb)) {}

    /// Acts on the show, or says what the caller should do.
    Wish press(char key);

    /// It shows the last few messages.
    void tell(const std::string& message);

    /// They fit the screen.
    std::vector<std::string> lines(const RigStatus& status, ScreenSize screen);

private:
    void givePriority();
    void nudge(double db);
    std::vector<std::string> messageLines(ScreenSize screen) const;

    Show& show_;
    DeskFaderDb deskFaderDb_;
    std::deque<std::string> messages_; ///< The latest comes first.
    std::size_t selected_ = 0, firstShown_ = 0;
    bool askedToQuit_ = false;
};

} // namespace poise::cli
