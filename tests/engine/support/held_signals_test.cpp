#include "engine/support/held_signals.h"

#include <gtest/gtest.h>

#include <atomic>
#include <csignal>
#include <thread>

namespace poise::test {
namespace {

std::atomic<int> signalsHandled = 0;

void countSignal(int, siginfo_t*, void*) {
    ++signalsHandled;
}

TEST(HeldSignals, ReachTheHostsHandlerAfterTheLastHoldAndLeaveItAsItWas) {
    struct sigaction ofHost {};
    ofHost.sa_sigaction = countSignal;
    ofHost.sa_flags = SA_SIGINFO;
    struct sigaction ofTests {};
    ::sigaction(SIGTERM, &ofHost, &ofTests);
    {
        const HeldSignals outer;
        std::thread([] {
            const HeldSignals inner;
            std::raise(SIGTERM);
        }).join();
        EXPECT_EQ(signalsHandled, 0);
    }
    EXPECT_EQ(signalsHandled, 1);

    struct sigaction afterwards {};
    ::sigaction(SIGTERM, &ofTests, &afterwards);
    EXPECT_EQ(afterwards.sa_sigaction, countSignal);
    EXPECT_EQ(afterwards.sa_flags & (SA_SIGINFO | SA_RESTART), SA_SIGINFO);
}

} // namespace
} // namespace poise::test
