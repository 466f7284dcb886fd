#include "tests/simulator/panel.h"

#include "engine/io/reader_adapters.h"
#include "engine/session/mix_mode.h"
#include "tests/helpers/files.h"
#include "tests/helpers/process.h"
#include "tests/helpers/stage.h"
#include "tests/simulator/performance.h"

namespace poise::test {

Samples spoken(std::size_t voice, std::size_t sentence) {
    const std::array voices{"en-gb+f3", "en-us", "en-gb-scotland+f1", "en-gb+m3"};
    const std::array lines{"Take the late train to town and tell them what we found.",
                           "Perhaps, but nobody has counted the cost of keeping it open.",
                           "Do both of you mean that the bridge could be built by spring?"};
    const Scratch folder;
    const Outcome outcome =
        Process({"espeak-ng", "-v", voices[voice % voices.size()], "-w", "said.wav", lines[sentence % lines.size()]},
                folder.path())
            .wait();
    if (outcome.status != 0) throw std::runtime_error("espeak-ng failed: " + outcome.err);
    Samples samples = silence(20);
    samples.resize(
        resampled(openAudio(File(folder / "said.wav")), stageRateHz)->read(std::array{samples.data()}, samples.size()));
    const auto sounds = [](float sample) { return std::abs(sample) > 0.01F; };
    samples.erase(std::find_if(samples.rbegin(), samples.rend(), sounds).base(), samples.end());
    samples.erase(samples.begin(), std::ranges::find_if(samples, sounds));
    return gained(samples, -26.0 - outsideLufs(mono(samples)));
}

std::pair<double, double> Panel::talk(std::size_t seat, double db) {
    const double from = seconds();
    const Samples said = gained(joined({spoken(seat, turns_), silence(0.3), spoken(seat, turns_ + 1)}), db);
    ++turns_;
    for (std::size_t i = 0; i < seats; ++i) dry_[i] = joined({dry_[i], i == seat ? said : Samples(said.size())});
    return {from, seconds()};
}

std::pair<double, double> Panel::interrupt(std::size_t seat) {
    const Samples said = spoken(seat, turns_++);
    std::ranges::copy(said, dry_[seat].end() - std::ssize(said));
    return {seconds() - static_cast<double>(said.size()) / stageRateHz, seconds()};
}

void Panel::pause(double seconds) {
    for (Samples& line : dry_) line.resize(line.size() + samplesIn(seconds));
}

Audio Panel::microphones(double noiseDbfs) const {
    Audio heard;
    for (std::size_t seat = 0; seat < seats; ++seat) {
        std::vector<Samples> others = dry_;
        others.erase(others.begin() + static_cast<std::ptrdiff_t>(seat));
        const auto seed = static_cast<unsigned>(seat + 1);
        Samples room = noise(seconds() + 1.0, noiseDbfs, seed);
        room.resize(dry_[seat].size());
        // The reverberation doubles the power.
        heard.channels.push_back(summed({dry_[seat], gained(acrossStage(summed(others), seed), -15.0), room}));
    }
    return heard;
}

Session Panel::session() {
    Session session = stageSession({"Anna", "Ben", "Cleo", "Dev"});
    setMode(session, MixMode::speech, RolesAndTemplate::suitMode);
    return session;
}

double uncheckedMicrophoneDb() {
    Panel panel;
    panel.pause(5.0);
    for (std::size_t seat = 0; seat < 3; ++seat) panel.talk(seat);
    const double checkSeconds = panel.seconds();
    panel.pause(5.0);
    panel.talk(3, -6.0);
    panel.talk(3, -6.0);
    const Performance show = perform(Panel::session(), panel.microphones(-46.0), checkSeconds);

    double neighboursDb = -HUGE_VAL;
    for (std::size_t seat = 0; seat < 3; ++seat)
        neighboursDb = std::max(neighboursDb, show.checked.channels[seat].gainDb());
    return show.checked.channels[3].gainDb() + show.rideSpanDb(std::array{3UL}, 0.0, panel.seconds() - 0.01).highest -
           neighboursDb;
}

} // namespace poise::test
