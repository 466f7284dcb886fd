#include "engine/live/channel_sum.h"

#include "engine/session/panning.h"

namespace poise {

ChannelSum::ChannelSum(const CoreSetup& setup, std::size_t sides) : sides_(sides) {
    std::size_t firstLine = 0;
    for (std::size_t channel = 0; channel < setup.channels.size(); ++channel) {
        const std::size_t lines = setup.channels[channel].lines;
        for (std::size_t i = 0; i < std::max(lines, sides_); ++i)
            sends_.push_back({channel, firstLine + i % lines, i % sides_, lines});
        firstLine += lines;
    }
    audible_.resize(sends_.size());
}

void ChannelSum::control(const Controls& controls) noexcept {
    for (Send& send : sends_) {
        // A mono bus is the mean of the two sides of a mix with everything in the centre.
        const double pan = sides_ == 2 ? controls.channels[send.channel].pan : 0.0;
        const double fold = send.linesOfChannel > sides_ ? 0.5 : 1.0;
        send.panGain = fold * panGains(pan, send.linesOfChannel)[send.side];
    }
}

void ChannelSum::mix(const AudioBlock& lines, std::size_t at, std::span<float* const> out) noexcept {
    for (std::size_t side = 0; side < sides_; ++side) {
        std::size_t count = 0;
        for (const Send& send : sends_)
            if (send.side == side && !send.ramp.silent())
                audible_[count++] = {lines[send.line].data(), send.ramp.start, send.ramp.slope};
        std::fill_n(out[side], lines.frames, 0.0F);
        addRamped(std::span(audible_).first(count), at, {out[side], lines.frames});
    }
}

} // namespace poise
