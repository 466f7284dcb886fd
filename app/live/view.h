#pragma once

#include "app/device/rig.h"

namespace poise::cli {

/// The text of the terminal view, and what its keys do.
class LiveView {
public:
    enum class Wish { none, hold, save, quit };

    /// The show must outlive it.
    explicit LiveView(Show& show) : show_(show) {}

    /// Acts on the show, or says what the caller should do.
    Wish press(char key);

    /// At most `rows` lines. `news` is the latest message.
    std::vector<std::string> lines(const RigStatus& status, const std::string& news, std::size_t rows);

private:
    void givePriority();
    void nudge(double db);

    Show& show_;
    std::size_t selected_ = 0, firstShown_ = 0;
    bool askedToQuit_ = false;
};

} // namespace poise::cli
