#pragma once

#include "app/device/rig.h"
#include "app/live/channel_table.h"
#include "app/live/terminal.h"
#include "app/web/show/web_remote.h"

#include <deque>

namespace poise::cli {

/// The text of the terminal view, and what its keys do.
class LiveView {
public:
    enum class Wish { none, quit };

    /// It reads and works the show through the table, and asks the show only which channels and sockets it has. Both
    /// must outlive it.
    LiveView(const Show& show, const ParameterTable& parameters, DeskFaderDb deskFaderDb = {})
        : show_(show), parameters_(parameters), deskFaderDb_(std::move(deskFaderDb)) {}

    /// If the show refuses what the key asks, the view says why.
    Wish press(char key);

    /// It shows the last few messages.
    void tell(const std::string& message);

    /// A first link that is for phones takes the screen, until a key is pressed or a page connects.
    void setWeb(const std::vector<WebLink>& links, std::size_t pages);

    /// They fit the screen.
    std::vector<std::string> lines(const RigStatus& status, ScreenSize screen);

private:
    /// What one key has begun, and the next completes or cancels.
    struct Pending {
        char key = 0;
        std::optional<std::size_t> link{};
        std::string scene{};
    };

    void act(char key, const Pending& before);
    void actOnChannel(char key);
    void nudge(double db);
    void chooseScene(const std::string& after);
    void chooseLink(std::optional<std::size_t> after);
    std::string addressOf(std::string_view name) const;
    bool isChecking() const;
    bool takesChair() const;

    std::string heading(const RigStatus& status) const;
    std::string statusLine(const RigStatus& status) const;
    std::vector<std::string> mixLines() const;
    std::vector<std::string> messageLines(ScreenSize screen) const;
    std::vector<std::string> linkLines(std::size_t link, const RigStatus& status, ScreenSize screen) const;

    const Show& show_;
    const ParameterTable& parameters_;
    DeskFaderDb deskFaderDb_;
    std::vector<WebLink> links_;
    std::size_t pages_ = 0;
    std::deque<std::string> messages_; ///< The latest comes first.
    std::size_t selected_ = 0, firstShown_ = 0;
    Pending pending_;
};

} // namespace poise::cli
