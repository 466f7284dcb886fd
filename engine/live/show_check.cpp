// The part of `Show` that runs sound checks, and tells the engineer what they and the guards have found.

#include "engine/live/show.h"
#include "engine/support/text.h"

#include <fmt/format.h>

namespace poise {

void Show::setSoundCheck(bool on) {
    if (!on) {
        tellOfUnheardChannels(0, strips_.size());
        for (Strip& strip : strips_) strip.soundCheck = false;
    }
    std::vector<std::size_t> held;
    for (std::size_t i = 0; i < strips_.size(); ++i)
        if (session_.tracks[i].channel.held) held.push_back(i);
    // Where the whole mix is held, as on a desk, that is what the engineer expects.
    if (on && !controls_.soundCheck && held.size() < strips_.size()) tellOfHeldChannels(held);
    controls_.soundCheck = on;
    update();
}

void Show::setSoundCheck(std::size_t channel, bool on) {
    if (on && !strips_[channel].soundCheck) tellOfHeldChannels(reachOf(channel));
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

void Show::tellOfHeldChannels(std::span<const std::size_t> checked) {
    std::vector<std::string> names;
    for (const std::size_t i : checked)
        if (session_.tracks[i].channel.held) names.push_back(session_.tracks[i].name);
    if (!names.empty())
        news_.push_back(fmt::format("the sound check keeps the gain at which you have held {}; to have Poise choose "
                                    "the gain again, set the target",
                                    quotedList(names)));
}

/// A talker may be muted on purpose, but hardly while they speak at length and the mix has nothing else.
void Show::tellOfMutedTalkers() {
    constexpr double speechSeconds = 3.0;
    const Readings& now = readings();
    const double seconds = static_cast<double>(now.frames - std::exchange(framesSeen_, now.frames)) * frameSeconds;
    const auto isMuted = [this](std::size_t i) { return controls_.channels[i].state == ChannelState::muted; };
    const auto sounds = [&now](std::size_t i) { return now.channels[i].gate == GateState::open; };
    bool mixSounds = false;
    for (std::size_t i = 0; i < strips_.size(); ++i) mixSounds = mixSounds || (!isMuted(i) && sounds(i));
    for (std::size_t i = 0; i < strips_.size(); ++i) {
        double& spoken = strips_[i].mutedTalkSeconds;
        if (!isMuted(i)) spoken = 0.0;
        if (!isMuted(i) || !isTalker(i) || !sounds(i) || mixSounds || spoken > speechSeconds) continue;
        if ((spoken += seconds) > speechSeconds)
            news_.push_back(fmt::format("\"{}\" is speaking, but is muted", session_.tracks[i].name));
    }
}

std::vector<std::string> Show::takeNews() {
    tellOfMutedTalkers();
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
