// The part of `Stage` that serves the web page. The secret is always in a file, so that the links outlive a change of
// set-up, which makes a new server.

#include "app/studio/stage.h"

#include <fmt/format.h>

namespace poise {

void Stage::serveWeb(WebReach reach, int port) {
    const WebReach reachBefore = webReach();
    const int portBefore = std::exchange(webPort_, port);
    webReach_ = reach;
    if (reach == WebReach::off) return running_->stopWeb();
    if (reachBefore == WebReach::off) secretFile_ = secretFileToUse();
    if (attempt([this] { openWeb(); }) || reachBefore == WebReach::off) return;

    webReach_ = reachBefore;
    webPort_ = portBefore;
    attempt([this] { openWeb(); });
}

void Stage::setWebPort(const std::string& typed) {
    const std::optional<double> port = parseNumber(typed);
    if (!port || !Limits{0.0, 65535.0}.hold(*port) || *port != std::floor(*port))
        return onError_(fmt::format("expected a port up to 65535, such as {}, not \"{}\"", usualWebPort, typed));
    serveWeb(webReach(), static_cast<int>(*port));
}

Stage::Path Stage::secretFileToUse() const {
    return file_.empty() ? passingSecretFile_ : secretFileOf(file_);
}

void Stage::openWeb() {
    const std::string_view host = webReach_ == WebReach::network ? "0.0.0.0:" : "";
    running_->serveWeb({.where = fmt::format("{}{}", host, webPort_), .secretFile = secretFile_});
    webPort_ = web()->port();
}

/// The links that have been handed out then work whenever the file is opened, in the app or by `poise live`.
void Stage::keepSecretBesideFile() {
    std::error_code error;
    if (!std::filesystem::exists(secretFile_, error) || std::filesystem::exists(secretFileOf(file_), error)) return;
    std::filesystem::copy_file(secretFile_, secretFileOf(file_), error);
    if (error)
        warn(fmt::format("{}: cannot write it ({}), so the phones will need new links the next time",
                         secretFileOf(file_).string(), error.message()));
}

} // namespace poise
