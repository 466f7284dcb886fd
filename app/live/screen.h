#pragma once

#include "app/live/background_output.h"
#include "app/live/view.h"
#include "engine/support/warning.h"

namespace poise::cli {

/// All that a running show says at its terminal: lines on standard error, or the full-screen view while that is open.
/// Nothing here waits, or fails, when the terminal stalls or is closed.
class Screen {
public:
    Screen();

    void note(const std::string& message);

    /// One that comes while the view is open is also printed when that closes.
    void warn(const std::string& message);
    const Warnings& warnings() const noexcept { return warnings_; }

    // The view has its own way to show these.
    void printLinks(const std::vector<WebLink>& links);
    void printQrCode(const WebLink& link); ///< If a phone could follow it.

    void openView(LiveView view);
    void closeView();

    /// Acts on the keys, and redraws the view when it is due. `web` may be null.
    LiveView::Wish service(const RigStatus& status, const WebRemote* web, Rig::Time now);

    /// Waits a little for all to be written, after which the program may print as usual.
    void finish();

private:
    BackgroundOutput output_, errors_;
    Warnings warnings_;
    std::size_t warningsPrinted_ = 0;
    std::optional<LiveView> view_;
    std::optional<Terminal> terminal_;
    Rig::Time nextDraw_{};
};

} // namespace poise::cli
