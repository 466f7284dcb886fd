#include "app/live/signals.h"

#include <atomic>
#include <csignal>

namespace poise::cli {
namespace {

std::atomic<StopRequest> latestStopRequest = StopRequest::none;

} // namespace

void noteStopRequests() {
    for (const int signal : {SIGINT, SIGQUIT}) std::signal(signal, [](int) { requestStop(); });
    std::signal(SIGTERM, [](int) { latestStopRequest = StopRequest::bySystem; });
    // The last two would suspend a show in the background that touches its terminal.
    for (const int signal : {SIGHUP, SIGPIPE, SIGTTIN, SIGTTOU}) std::signal(signal, SIG_IGN);
}

StopRequest stopRequest() noexcept {
    return latestStopRequest;
}

void requestStop() noexcept {
    latestStopRequest = StopRequest::byUser;
}

void obeyStopRequests() {
    for (const int signal : {SIGINT, SIGQUIT, SIGTERM}) std::signal(signal, SIG_DFL);
}

} // namespace poise::cli
