// The part of `Show` that runs sound checks, and tells the engineer what they and the guards have found.

#include "engine/live/show.h"

#include <fmt/format.h>

namespace poise {

void Show::setSoundCheck(bool on) {
    if (!on) {
        tellOfUnheardChannels(0, strips_.size());
        for (Strip& strip : strips_) strip.soundCheck = false;
    }
    controls_.soundCheck = on;
    update();
}

void Show::setSoundCheck(std::size_t channel, bool on) {
    for (const std::size_t i : reachOf(channel)) {
        if (!on && strips_[i].soundCheck) tellOfUnheardChannels(i, i + 1);
        strips_[i].soundCheck = on;
    }
    update();
}

bool Show::isChecking() const noexcept {
    return controls_.soundCheck || std::ranges::any_of(strips_, &Strip::soundCheck);
}

void Show::tellOfUnheardChannels(std::size_t first, std::size_t end) {
    if (readings().frames == 0) return; // The audio never started.
    std::vector<std::string> names;
    for (std::size_t i = first; i < end; ++i)
        if (controls_.checks(i) && !readings().channels[i].levelLufs)
            names.push_back('"' + session_.tracks[i].name + '"');
    if (!names.empty())
        news_.push_back(fmt::format("the sound check did not hear {}; what is not checked is learnt during the show",
                                    fmt::join(names, ", ")));
}

std::vector<std::string> Show::takeNews() {
    const Readings& now = readings();
    for (std::size_t i = 0; i < strips_.size(); ++i) {
        const ChannelReading& reading = now.channels[i];
        if (std::exchange(strips_[i].howlsTold, reading.howls) == reading.howls || !reading.ceilingDb) continue;
        news_.push_back(fmt::format("feedback on \"{}\" at {:.0f} Hz; it was turned down, and its gain stays under "
                                    "{:+.1f} dB until you raise its fader or check it again",
                                    session_.tracks[i].name, reading.howlHz, *reading.ceilingDb));
    }
    constexpr double briefSeconds = 5.0;
    // A rehearsal tells of it at the end, with its measurements.
    if (pace_ == Pace::realTime && now.stream.secondsShort > briefSeconds && !std::exchange(toldOfSoftStream_, true))
        news_.push_back(fmt::format("the stream is over 2 LU under {:g} LUFS, and has no more gain to give; raise the "
                                    "faders that are down, or lower the stream's loudness",
                                    controls_.streamLufs));
    if (now.lateModelBatches > 0 && !std::exchange(toldOfLateModel_, true))
        news_.emplace_back(
            "the loudness model has fallen behind; the sound is unharmed, but use fewer channels or --model ebu");
    return std::exchange(news_, {});
}

} // namespace poise
