// Times the app's logic on 64 tracks of 4 minutes: dragging a target, and playing at the pace of a sound card.
// Usage: poise_app_bench [FOLDER]. The tracks are written there if it is named, and otherwise to a temporary one.

#include "app/studio/studio.h"
#include "engine/io/audio_writer.h"

#include <fmt/format.h>

namespace poise {
namespace {

using Clock = std::chrono::steady_clock;
constexpr int rateHz = 48000;

void writeTracks(const std::filesystem::path& folder) {
    constexpr std::array names{"Drums", "Bass", "Gtr", "Keys", "Synth", "Strings", "BV", "Vox"};
    constexpr std::size_t seconds = 240;
    AudioBuffer audio(1, rateHz);
    Random random(1);
    for (std::size_t track = 0; track < 64; ++track) {
        AudioWriter writer(folder / fmt::format("{} {}.wav", names[track % 8], track / 8 + 1),
                           {rateHz, 1, PcmFormat::int24});
        for (std::size_t second = 0; second < seconds; ++second) {
            const double level = (second + 7 * track) % 50 < 35 ? 0.1 + 0.05 * random.bipolar() : 0.001;
            std::generate_n(audio[0], rateHz, [&] { return static_cast<float>(level * random.bipolar()); });
            writer.write(audio.block(rateHz));
        }
        std::move(writer).finish().commit();
    }
}

/// Asks for blocks of 512 frames, on time.
class PacedCard final : public AudioDevice {
public:
    const DeviceInfo& info() const noexcept override { return info_; }
    int sampleRateHz() const noexcept override { return rateHz; }
    std::size_t blockFrames() const noexcept override { return 512; }
    std::size_t dropouts() const noexcept override { return 0; }

    void start(AudioClient& client) override {
        thread_ = std::jthread([&client](const std::stop_token& stop) {
            AudioBuffer out(2, 512);
            for (auto next = Clock::now(); !stop.stop_requested();
                 next += std::chrono::nanoseconds(512'000'000'000 / rateHz)) {
                std::this_thread::sleep_until(next);
                client.process({{}, 512}, out.channels());
            }
        });
    }

private:
    DeviceInfo info_;
    std::jthread thread_;
};

double secondsSince(Clock::time_point start) {
    return std::chrono::duration<double>(Clock::now() - start).count();
}

void pollUntil(Studio& studio, const std::function<bool()>& done) {
    for (; !done(); std::this_thread::sleep_for(std::chrono::milliseconds(33))) {
        studio.poll(Clock::now());
        if (studio.notice) throw std::runtime_error(studio.notice->text);
    }
}

void timeTheApp(const std::filesystem::path& scratch, const std::filesystem::path& tracks) {
    writeTracks(tracks);
    Studio studio(scratch, [](const DeviceRequest&) { return std::make_unique<PacedCard>(); });
    auto start = Clock::now();
    studio.open({tracks});
    pollUntil(studio, [&] { return studio.song != nullptr; });
    fmt::print("| Opening, to the solved mix | {:.1f} s |\n", secondsSince(start));

    Song& song = *studio.song;
    song.strips();
    double slowest = 0.0;
    for (int step = 0; step < 100; ++step) {
        start = Clock::now();
        song.setTarget(0, -10.0 - 0.1 * step);
        song.strips();
        slowest = std::max(slowest, secondsSince(start));
    }
    fmt::print("| Solving again for a dragged target, slowest of 100 | {:.1f} ms |\n", 1e3 * slowest);
    pollUntil(studio, [&] { return song.preview.idle(); });

    song.transport.setPlaying(true);
    start = Clock::now();
    const std::clock_t cpuBefore = std::clock();
    pollUntil(studio, [&] { return secondsSince(start) > 20.0; });
    const double cpuSeconds = static_cast<double>(std::clock() - cpuBefore) / CLOCKS_PER_SEC;
    fmt::print("| Playing for 20 s: disk, mixing and meters | {:.1f}% of one core |\n",
               100.0 * cpuSeconds / secondsSince(start));
    fmt::print("| Time by which playback fell behind | {:.2f} s |\n", secondsSince(start) - song.transport.seconds());
}

} // namespace
} // namespace poise

int main(int argc, char** argv) {
    std::string scratch = "/tmp/poise-bench-XXXXXX";
    if (::mkdtemp(scratch.data()) == nullptr) return 1;
    int status = 0;
    try {
        poise::timeTheApp(scratch, argc > 1 ? argv[1] : scratch + "/song");
    } catch (const std::exception& error) {
        std::fputs(error.what(), stderr);
        status = 1;
    }
    std::error_code ignored;
    std::filesystem::remove_all(scratch, ignored);
    return status;
}
