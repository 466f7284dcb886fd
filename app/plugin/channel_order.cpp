#include "app/plugin/channel_order.h"

namespace poise {
namespace {

using Speakers = std::vector<juce::AudioChannelSet::ChannelType>;

/// In the order of VST3's speaker bits (pluginterfaces/vst/vstspeaker.h), which is that of a bus's channels.
Speakers vst3Speakers() {
    using enum juce::AudioChannelSet::ChannelType;
    Speakers all;
    const auto add = [&all](const Speakers& more) { all.insert(all.end(), more.begin(), more.end()); };
    add({left, right, centre, LFE, leftSurround, rightSurround, leftCentre, rightCentre, centreSurround});
    add({leftSurroundSide, rightSurroundSide, topMiddle, topFrontLeft, topFrontCentre, topFrontRight});
    add({topRearLeft, topRearCentre, topRearRight, LFE2, discreteChannel0});
    add({ambisonicACN0, ambisonicACN1, ambisonicACN2, ambisonicACN3});
    add({topSideLeft, topSideRight, leftSurroundRear, rightSurroundRear});
    add({bottomFrontLeft, bottomFrontCentre, bottomFrontRight, proximityLeft, proximityRight});
    add({bottomSideLeft, bottomSideRight, bottomRearLeft, bottomRearCentre, bottomRearRight});
    return all; // The higher ambisonics follow, in JUCE's order.
}

/// In the layouts from 7.0 to 9.1.6, JUCE calls VST3's surround pair the rear pair.
bool renamesSurrounds(const juce::AudioChannelSet& layout) {
    using Set = juce::AudioChannelSet;
    Set withLfe = layout;
    withLfe.addChannel(Set::LFE);
    const std::array renamed{Set::create7point1(), Set::create7point1point2(), Set::create7point1point4(),
                             Set::create7point1point6(), Set::create9point1point6()};
    return std::ranges::count(renamed, withLfe) > 0;
}

/// The VST3 speaker of each of JUCE's channels.
Speakers vst3SpeakersOf(const juce::AudioChannelSet& layout) {
    using enum juce::AudioChannelSet::ChannelType;
    Speakers speakers;
    for (const auto speaker : layout.getChannelTypes()) speakers.push_back(speaker);
    if (!renamesSurrounds(layout)) return speakers;
    std::ranges::replace(speakers, leftSurroundRear, leftSurround);
    std::ranges::replace(speakers, rightSurroundRear, rightSurround);
    if (std::ranges::count(speakers, wideLeft) == 0) return speakers;
    // Of four front speakers, VST3's left and right are the outer pair, and JUCE's the inner.
    std::ranges::replace(speakers, left, leftCentre);
    std::ranges::replace(speakers, right, rightCentre);
    std::ranges::replace(speakers, wideLeft, left);
    std::ranges::replace(speakers, wideRight, right);
    return speakers;
}

} // namespace

ChannelOrder::ChannelOrder(const juce::AudioChannelSet& layout) {
    const Speakers all = vst3Speakers();
    const auto rank = [&all](juce::AudioChannelSet::ChannelType speaker) {
        return std::pair(std::ranges::find(all, speaker) - all.begin(), speaker);
    };
    Speakers speakers = vst3SpeakersOf(layout);
    for (auto place = speakers.begin(); place != speakers.end(); ++place) {
        const auto first = std::ranges::min_element(place, speakers.end(), {}, rank);
        if (first == place) continue;
        std::iter_swap(place, first);
        swaps_.emplace_back(place - speakers.begin(), first - speakers.begin());
    }
}

std::size_t ChannelOrder::hostChannelOf(std::size_t juceChannel) const noexcept {
    std::size_t place = juceChannel;
    for (const auto& [a, b] : swaps_)
        if (place == a || place == b) place = a + b - place;
    return place;
}

void ChannelOrder::swapChannels(juce::AudioBuffer<float>& audio, Swap channels) noexcept {
    float* const* lines = audio.getArrayOfWritePointers();
    std::swap_ranges(lines[channels.first], lines[channels.first] + audio.getNumSamples(), lines[channels.second]);
}

void ChannelOrder::toHostOrder(juce::AudioBuffer<float>& audio) const noexcept {
    for (const Swap& swap : swaps_) swapChannels(audio, swap);
}

void ChannelOrder::toJuceOrder(juce::AudioBuffer<float>& audio) const noexcept {
    std::for_each(swaps_.rbegin(), swaps_.rend(), [&audio](Swap swap) { swapChannels(audio, swap); });
}

} // namespace poise
