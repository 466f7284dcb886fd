#include "engine/support/held_signals.h"

#include <unistd.h>

#include <array>
#include <atomic>
#include <cerrno>
#include <csignal>
#include <cstdint>
#include <map>
#include <mutex>

namespace poise {
namespace {

/// A host's handler for one of these may well end the process.
constexpr std::array requestsToEnd{SIGHUP, SIGINT, SIGQUIT, SIGTERM};
/// These end or stop the process by default. A host that handles one has its own use for it, and keeps it.
constexpr std::array otherSignals{SIGALRM, SIGPIPE, SIGPROF, SIGTSTP, SIGUSR1, SIGUSR2, SIGVTALRM, SIGXCPU};

constexpr std::uint64_t bitOfSignal(int signal) noexcept {
    return std::uint64_t{1} << static_cast<unsigned>(signal);
}

constexpr std::uint64_t holdingBit = bitOfSignal(0);
std::atomic<std::uint64_t> signalsThatCame{0}; ///< With `holdingBit`, so that a handler sees both in one step.

void noteSignal(int signal) {
    const int savedErrno = errno;
    // On another thread, this may still be running when the hold ends.
    if ((signalsThatCame.fetch_or(bitOfSignal(signal)) & holdingBit) == 0) ::kill(::getpid(), signal);
    errno = savedErrno;
}

struct Hold {
    std::mutex mutex;
    int holders = 0;
    std::map<int, struct sigaction> earlierActions;
};

Hold& processHold() {
    static Hold hold;
    return hold;
}

struct sigaction actionFor(int signal) {
    struct sigaction action {};
    ::sigaction(signal, nullptr, &action);
    return action;
}

} // namespace

HeldSignals::HeldSignals() {
    Hold& hold = processHold();
    const std::scoped_lock lock(hold.mutex);
    if (hold.holders++ > 0) return;
    signalsThatCame = holdingBit;
    struct sigaction noting {};
    noting.sa_handler = noteSignal;
    noting.sa_flags = SA_RESTART | SA_ONSTACK;
    for (const int signal : requestsToEnd)
        if (actionFor(signal).sa_handler != SIG_IGN) ::sigaction(signal, &noting, &hold.earlierActions[signal]);
    for (const int signal : otherSignals)
        if (actionFor(signal).sa_handler == SIG_DFL) ::sigaction(signal, &noting, &hold.earlierActions[signal]);
}

HeldSignals::~HeldSignals() {
    Hold& hold = processHold();
    std::unique_lock lock(hold.mutex);
    if (--hold.holders > 0) return;
    for (const auto& [signal, action] : hold.earlierActions) // A host may have set a new handler meanwhile.
        if (actionFor(signal).sa_handler == noteSignal) ::sigaction(signal, &action, nullptr);
    hold.earlierActions.clear();
    const std::uint64_t came = signalsThatCame.exchange(0);
    lock.unlock();
    for (int signal = 1; signal < 64; ++signal)
        if ((came & bitOfSignal(signal)) != 0) ::kill(::getpid(), signal);
}

} // namespace poise
