// A sound card for the tests, as an ALSA I/O plug-in. Like most USB cards it has one channel count, one rate and packed
// 24-bit samples, and it runs by the clock whether or not it is served. An asound.conf gives it:
//
//   channels, rate   what it has
//   name             what it calls itself
//   only             "capture", if it cannot play
//   planar           1, if its channels are not interleaved
//   stalls           how often it holds up the thread that reads it, for 0.3 s after every 0.2 s
//
// Input N carries N kHz with its peaks at -10 - 2N dBFS. In the working folder, it appends what it plays to
// "played.raw", as interleaved floats, and what befalls it to "card.log". It is gone while a file "unplugged" is there.

#define PIC // ALSA's headers then declare a plug-in that is loaded, not linked.
#include <alsa/asoundlib.h>
#include <alsa/pcm_external.h>
#include <pthread.h>
#include <sys/timerfd.h>

#include <array>
#include <chrono>
#include <cmath>
#include <filesystem>
#include <fstream>
#include <numbers>
#include <thread>
#include <utility>

namespace poise::test {
namespace {

class MockCard {
public:
    static int open(snd_pcm_t** pcm, snd_config_t* config, snd_pcm_stream_t stream, int mode) {
        if (isUnplugged() || (stream == SND_PCM_STREAM_PLAYBACK && setting(config, "only") == "capture"))
            return -ENOENT;
        auto* card = new MockCard(config); // ALSA deletes it, through `close`.
        if (const int error = snd_pcm_ioplug_create(&card->io_, "mock", stream, mode); error < 0) {
            delete card;
            return error;
        }
        if (setting(config, "planar") == "1")
            card->offer(SND_PCM_IOPLUG_HW_ACCESS, {SND_PCM_ACCESS_RW_NONINTERLEAVED});
        else
            card->offer(SND_PCM_IOPLUG_HW_ACCESS, {SND_PCM_ACCESS_RW_INTERLEAVED, SND_PCM_ACCESS_MMAP_INTERLEAVED});
        card->offer(SND_PCM_IOPLUG_HW_FORMAT, {SND_PCM_FORMAT_S24_3LE});
        card->offer(SND_PCM_IOPLUG_HW_CHANNELS, {number(config, "channels")});
        card->offer(SND_PCM_IOPLUG_HW_RATE, {number(config, "rate")});
        snd_pcm_ioplug_set_param_minmax(&card->io_, SND_PCM_IOPLUG_HW_PERIOD_BYTES, 64, 1 << 20);
        snd_pcm_ioplug_set_param_minmax(&card->io_, SND_PCM_IOPLUG_HW_PERIODS, 2, 16);
        *pcm = card->io_.pcm;
        return 0;
    }

private:
    using Clock = std::chrono::steady_clock;

    explicit MockCard(snd_config_t* config) : name_(setting(config, "name")), stalls_(number(config, "stalls")) {
        calls_.start = [](snd_pcm_ioplug_t* io) { return of(io).start(); };
        calls_.stop = [](snd_pcm_ioplug_t*) { return 0; };
        calls_.prepare = [](snd_pcm_ioplug_t*) { return isUnplugged() ? -ENODEV : 0; };
        calls_.sw_params = [](snd_pcm_ioplug_t* io, snd_pcm_sw_params_t* settings) {
            return snd_pcm_sw_params_get_stop_threshold(settings, &of(io).stopFrames_);
        };
        calls_.pointer = [](snd_pcm_ioplug_t* io) { return of(io).position(); };
        calls_.transfer = [](snd_pcm_ioplug_t* io, const snd_pcm_channel_area_t* areas, snd_pcm_uframes_t first,
                             snd_pcm_uframes_t count) {
            io->stream == SND_PCM_STREAM_CAPTURE ? of(io).capture(areas, first, count)
                                                 : of(io).play(areas, first, count);
            return static_cast<snd_pcm_sframes_t>(count);
        };
        calls_.poll_revents = [](snd_pcm_ioplug_t* io, pollfd*, unsigned, unsigned short* events) {
            *events = of(io).eventsAtInterrupt();
            return 0;
        };
        calls_.close = [](snd_pcm_ioplug_t* io) {
            ::close(io->poll_fd);
            delete &of(io);
            return 0;
        };
        io_.version = SND_PCM_IOPLUG_VERSION;
        io_.name = name_.c_str();
        io_.flags = SND_PCM_IOPLUG_FLAG_BOUNDARY_WA;
        io_.poll_fd = ::timerfd_create(CLOCK_MONOTONIC, TFD_NONBLOCK);
        io_.poll_events = POLLIN;
        io_.callback = &calls_;
        io_.private_data = this;
    }

    static MockCard& of(snd_pcm_ioplug_t* io) { return *static_cast<MockCard*>(io->private_data); }
    static bool isUnplugged() { return std::filesystem::exists("unplugged"); }
    static void log(const std::string& line) { std::ofstream("card.log", std::ios::app) << line << '\n'; }

    static std::string setting(snd_config_t* config, const char* key) {
        snd_config_t* found = nullptr;
        char* text = nullptr;
        if (snd_config_search(config, key, &found) < 0 || snd_config_get_ascii(found, &text) < 0) return {};
        return std::unique_ptr<char, decltype(&std::free)>(text, std::free).get();
    }

    static unsigned number(snd_config_t* config, const char* key) {
        return static_cast<unsigned>(std::stoul("0" + setting(config, key)));
    }

    static std::uint8_t* sampleAt(const snd_pcm_channel_area_t& area, std::size_t frame) {
        return static_cast<std::uint8_t*>(area.addr) + (area.first + area.step * frame) / 8;
    }

    void offer(int parameter, std::initializer_list<unsigned> values) {
        snd_pcm_ioplug_set_param_list(&io_, parameter, static_cast<unsigned>(values.size()), values.begin());
    }

    int start() {
        started_ = Clock::now();
        capturedAtStart_ = captured_;
        const auto periodNs = static_cast<long>(io_.period_size * 1'000'000'000 / io_.rate) + 1;
        const timespec period{periodNs / 1'000'000'000, periodNs % 1'000'000'000};
        const itimerspec interrupts{period, period};
        return ::timerfd_settime(io_.poll_fd, 0, &interrupts, nullptr);
    }

    snd_pcm_sframes_t position() {
        if (io_.state != SND_PCM_STATE_RUNNING) return static_cast<snd_pcm_sframes_t>(io_.hw_ptr);
        if (isUnplugged()) return -ENODEV;
        const auto frames =
            static_cast<snd_pcm_uframes_t>(std::chrono::duration<double>(Clock::now() - started_).count() * io_.rate);
        const bool capturing = io_.stream == SND_PCM_STREAM_CAPTURE;
        // As a driver does, it stops only when so many frames wait to be read or written.
        if (frames + (capturing ? 0 : io_.buffer_size) < io_.appl_ptr + stopFrames_)
            return static_cast<snd_pcm_sframes_t>(frames);
        log(capturing ? "overrun" : "underrun");
        return -EPIPE;
    }

    /// As a driver does, it wakes its reader or writer only for a whole period.
    unsigned short eventsAtInterrupt() const {
        std::uint64_t interrupts = 0;
        if (::read(io_.poll_fd, &interrupts, sizeof interrupts) < 0) return 0;
        const snd_pcm_sframes_t ready = snd_pcm_avail_update(io_.pcm);
        if (ready < 0) return POLLERR;
        if (std::cmp_less(ready, io_.period_size)) return 0;
        return io_.stream == SND_PCM_STREAM_CAPTURE ? POLLIN : POLLOUT;
    }

    void capture(const snd_pcm_channel_area_t* areas, std::size_t first, std::size_t count) {
        captured_ = capturedAtStart_ + io_.appl_ptr; // ALSA may ask twice for the same frames.
        for (unsigned channel = 0; channel < io_.channels; ++channel) {
            const double peak = 0x1p23 * std::pow(10.0, (-10.0 - 2.0 * (channel + 1)) / 20.0);
            for (std::size_t i = 0; i < count; ++i) {
                const double seconds = static_cast<double>(captured_ + i) / io_.rate;
                const long value = std::lround(peak * std::sin(2000.0 * std::numbers::pi * (channel + 1) * seconds));
                for (int byte = 0; byte < 3; ++byte)
                    sampleAt(areas[channel], first + i)[byte] = static_cast<std::uint8_t>(value >> (8 * byte));
            }
        }
        captured_ += count;
        if (!toldPolicy_ && captured_ > io_.rate / 4) tellPolicy();
        if (stalls_ == 0 || captured_ < lastStall_ + io_.rate / 5) return;
        --stalls_;
        lastStall_ = captured_;
        std::this_thread::sleep_for(std::chrono::milliseconds(300));
    }

    void tellPolicy() {
        int policy = 0;
        sched_param parameters{};
        ::pthread_getschedparam(::pthread_self(), &policy, &parameters);
        log(name_ + (policy == SCHED_FIFO ? " is read in real time" : " is read at ordinary priority"));
        toldPolicy_ = true;
    }

    void play(const snd_pcm_channel_area_t* areas, std::size_t first, std::size_t count) {
        if (!played_.is_open()) played_.open("played.raw", std::ios::app | std::ios::binary);
        for (std::size_t frame = first; frame < first + count; ++frame) {
            for (unsigned channel = 0; channel < io_.channels; ++channel) {
                const std::uint8_t* bytes = sampleAt(areas[channel], frame);
                const int value = bytes[0] + 0x100 * bytes[1] + 0x10000 * static_cast<std::int8_t>(bytes[2]);
                const float sample = static_cast<float>(value) / 0x1p23F;
                played_.write(reinterpret_cast<const char*>(&sample), sizeof sample);
            }
        }
    }

    std::string name_;
    unsigned stalls_;
    snd_pcm_ioplug_callback_t calls_{};
    snd_pcm_ioplug_t io_{};
    Clock::time_point started_;
    std::size_t captured_ = 0, capturedAtStart_ = 0, lastStall_ = 0;
    snd_pcm_uframes_t stopFrames_ = 0;
    bool toldPolicy_ = false;
    std::ofstream played_;
};

} // namespace
} // namespace poise::test

// NOLINTBEGIN: ALSA chooses these names.
#pragma GCC visibility push(default)
extern "C" {
int _snd_pcm_mock_open(snd_pcm_t** pcm, const char*, snd_config_t*, snd_config_t* config, snd_pcm_stream_t stream,
                       int mode) {
    return poise::test::MockCard::open(pcm, config, stream, mode);
}
SND_PCM_PLUGIN_SYMBOL(mock)
}
#pragma GCC visibility pop
// NOLINTEND
