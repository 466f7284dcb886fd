// Times the real-time core at 48 kHz in blocks of 128, at the pace of a sound card. Usage: poise_live_bench [SECONDS]

#include "engine/live/show.h"
#include "engine/support/random.h"

#include <fmt/format.h>

#include <ctime>
#include <numeric>
#include <thread>

namespace poise {
namespace {

constexpr int rateHz = 48000;
constexpr std::size_t blockFrames = 128;
constexpr std::size_t loopFrames = 1500 * blockFrames;
constexpr double blockSeconds = static_cast<double>(blockFrames) / rateHz;

struct Case {
    std::size_t channels;
    const char* model;
    MixMode mode = MixMode::ride;
    std::size_t monitors = 0;
};

double secondsOn(clockid_t clock) {
    timespec time{};
    ::clock_gettime(clock, &time);
    return static_cast<double>(time.tv_sec) + 1e-9 * static_cast<double>(time.tv_nsec);
}

/// Noise that swells at a rate of its own in each channel.
AudioBuffer makeInput(std::size_t channels) {
    AudioBuffer audio(channels, loopFrames);
    Random random(1);
    for (std::size_t channel = 0; channel < channels; ++channel)
        for (std::size_t i = 0; i < loopFrames; ++i)
            audio[channel][i] = static_cast<float>(0.05 * random.bipolar() *
                                                   (1.2 + std::sin(static_cast<double>(i * (20 + channel)) * 1e-5)));
    return audio;
}

Session makeSession(const Case& test) {
    Session session;
    session.mode = test.mode;
    session.model.setModel(test.model);
    for (std::size_t i = 0; i < test.channels; ++i)
        session.tracks.push_back({.name = fmt::format("In {}", i + 1),
                                  .role = findRole("other"),
                                  .pan = 0.4 * (static_cast<double>(i % 3) - 1.0),
                                  .channel = {.inputs = {i + 1}}});
    for (std::size_t i = 0; i < test.monitors; ++i) session.monitors.push_back({.outputs = {3 + 2 * i, 4 + 2 * i}});
    return session;
}

/// The audio thread's time is by the wall clock, and a helper's by its CPU clock.
void run(const Case& test, double seconds) {
    using Clock = std::chrono::steady_clock;
    using Seconds = std::chrono::duration<double>;
    Show show(makeSession(test));
    AudioBuffer input = makeInput(test.channels);
    AudioBuffer card(test.channels, blockFrames);
    AudioBuffer output(show.outputs().size(), blockFrames);
    const auto helperSeconds = [] { return secondsOn(CLOCK_PROCESS_CPUTIME_ID) - secondsOn(CLOCK_THREAD_CPUTIME_ID); };

    std::vector<double> times(static_cast<std::size_t>(seconds / blockSeconds));
    const double helperBefore = helperSeconds();
    const auto start = Clock::now();
    for (std::size_t block = 0; block < times.size(); ++block) {
        std::this_thread::sleep_until(start + Seconds(static_cast<double>(block) * blockSeconds));
        for (std::size_t i = 0; i < test.channels; ++i)
            std::copy_n(input[i] + block * blockFrames % loopFrames, blockFrames, card[i]);
        const auto called = Clock::now();
        show.core().process(card.block(blockFrames), {output.channels()});
        times[block] = Seconds(Clock::now() - called).count();
    }
    const double helperPercent = 100.0 * std::max(0.0, helperSeconds() - helperBefore) / seconds;
    const double audioPercent = 100.0 * std::accumulate(times.begin(), times.end(), 0.0) / seconds;
    std::ranges::sort(times);
    fmt::print("| {} | `{}` | {} | {} | {:.1f} | {:.1f} | {:.0f} | {:.0f} | {} |\n", test.channels, test.model,
               mixModes.nameOf(test.mode), test.monitors, audioPercent + helperPercent, audioPercent,
               1e6 * times[times.size() / 2], 1e6 * times[times.size() * 999 / 1000], show.readings().lateModelBatches);
}

} // namespace
} // namespace poise

int main(int argc, char** argv) {
    using namespace poise;
    const double seconds = argc > 1 ? std::max(1.0, parseNumber(argv[1]).value_or(1.0)) : 30.0;
    try {
        fmt::print("| Channels | Model | Mode | Monitors | All threads % | Audio thread % | Median µs | 99.9th µs | "
                   "Late batches |\n"
                   "|--:|---|---|--:|--:|--:|--:|--:|--:|\n");
        for (const Case& test : {Case{64, "ebu"}, Case{32, "gm"}, Case{16, "gm-partial"},
                                 Case{64, "ebu", MixMode::speech}, Case{64, "ebu", MixMode::ride, 6}})
            run(test, seconds);
    } catch (const std::exception& error) {
        std::fputs(error.what(), stderr);
        return 1;
    }
}
