#pragma once

#include <juce_audio_basics/juce_audio_basics.h>

namespace poise {

/// JUCE sorts the channels of a VST3 bus into its own order of speakers. Poise's channels are not speakers, so this
/// undoes that.
class ChannelOrder {
public:
    /// It moves nothing.
    ChannelOrder() = default;
    explicit ChannelOrder(const juce::AudioChannelSet& layout);

    /// Both count from 0.
    std::size_t hostChannelOf(std::size_t juceChannel) const noexcept;

    // Audio thread.
    void toHostOrder(juce::AudioBuffer<float>& audio) const noexcept;
    void toJuceOrder(juce::AudioBuffer<float>& audio) const noexcept;

private:
    using Swap = std::pair<std::size_t, std::size_t>;

    static void swapChannels(juce::AudioBuffer<float>& audio, Swap channels) noexcept;

    std::vector<Swap> swaps_; ///< One after another, they lead from JUCE's order to the host's.
};

} // namespace poise
