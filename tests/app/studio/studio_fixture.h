#pragma once

#include "app/studio/studio.h"
#include "engine/session/session_file.h"
#include "tests/helpers/program.h"

namespace poise::test {

/// The app without its window, and with a sound card that plays only when it is asked to.
class StudioTest : public ProgramTest {
public:
    StudioTest() {
        unsigned seed = 0;
        for (const auto& [name, db] : {std::pair("Bass", -30), {"Gtr 1", -20}, {"Gtr 2", -26}, {"Vox", -40}})
            addTrack(name, noise(4, db, ++seed));
        restart();
    }

    /// As after a crash: nothing is tidied.
    void restart() {
        studio.reset();
        studio.emplace(folder / "state", [this](const DeviceRequest&) { return std::make_unique<Card>(client_); });
    }

    void settle() {
        ASSERT_TRUE(eventually(
            [this] {
                studio->poll(now += std::chrono::milliseconds(100));
                return !studio->activity() && (!studio->song || studio->song->preview.idle());
            },
            120.0));
    }

    /// A new song is left at plain gain, as `poise mix` makes it, with nothing to undo.
    void open(const fs::path& input = "song") {
        studio->open({folder / input});
        settle();
        if (!studio->song || isSessionFile(folder / input)) return;
        Session plain = song().session();
        plain.finishing = {};
        song().preview.follow(plain, now);
        song().history.amend(std::move(plain));
        settle();
    }

    Song& song() { return *studio->song; }
    std::string notice() const { return studio->notice ? studio->notice->text : ""; }

    std::size_t place(const std::string& name) {
        const auto strips = song().strips();
        return static_cast<std::size_t>(std::ranges::find(strips, name, &StripState::name) - strips.begin());
    }
    StripState strip(const std::string& name) { return song().strips().at(place(name)); }

    /// Undoes everything, and returns how many steps that took.
    int undoAll() {
        int steps = 0;
        for (; song().history.canUndo(); ++steps) song().undo();
        return steps;
    }

    /// Three seconds from the start, less the moment in which it fades in.
    Audio listen() {
        song().transport.setPlaying(true);
        song().transport.seek(0.0);
        song().transport.follow(song().session(), now);
        Audio heard{{Samples(), Samples()}};
        AudioBuffer out(2, 64);
        while (heard.frames() < 144000) {
            const double before = song().transport.seconds();
            client_->process({{}, 64}, out.channels());
            if (song().transport.seconds() == before) std::this_thread::sleep_for(std::chrono::milliseconds(1));
            for (std::size_t side = 0; side < 2 && song().transport.seconds() > std::max(before, 0.0101); ++side)
                std::ranges::copy(out.block(64)[side], std::back_inserter(heard.channels[side]));
            if (heard.frames() % 4800 == 0) song().transport.follow(song().session(), now);
        }
        song().transport.release();
        return heard;
    }
    static constexpr std::ptrdiff_t firstHeard = 448;

    MixPreview::Time now{};
    std::optional<Studio> studio;

private:
    struct Card final : AudioDevice {
        explicit Card(AudioClient*& slot) : client(slot) {}
        const DeviceInfo& info() const noexcept override { return about; }
        int sampleRateHz() const noexcept override { return 48000; }
        std::size_t blockFrames() const noexcept override { return 64; }
        std::size_t dropouts() const noexcept override { return 0; }
        void start(AudioClient& given) override { client = &given; }

        AudioClient*& client;
        DeviceInfo about{"Test", "card"};
    };

    AudioClient* client_ = nullptr;
};

} // namespace poise::test
