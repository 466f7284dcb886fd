#include "engine/listening/stimuli/check_sounds.h"

#include "engine/listening/protocol.h"
#include "engine/support/random.h"
#include "models/dsp/real_fft.h"

#include <cmath>
#include <numbers>

namespace poise::listening {
namespace {

constexpr int checkRateHz = 48000;
constexpr std::size_t checkSecond = checkRateHz;

enum class HiddenTone { absent, present };

/// A second of white noise. For the tone, the right ear's phase is turned by 180° within 6% of 600 Hz.
Clip hugginsNoise(HiddenTone tone, Random& random) {
    RealFft fft(checkSecond); // So a bin's number is its frequency.
    std::vector<float> left(checkSecond);
    for (float& sample : left)
        sample = static_cast<float>(0.1 * (random.bipolar() + random.bipolar() + random.bipolar()));
    std::vector<float> right = left;
    if (tone == HiddenTone::present) {
        std::ranges::copy(left, fft.samples().begin());
        fft.forward();
        for (auto& bin : fft.bins().subspan(564, 73)) bin = -bin;
        fft.backward();
        std::ranges::transform(fft.samples(), right.begin(), [](float sample) { return sample / checkSecond; });
    }
    Clip clip({left, right}, checkRateHz);
    clip.fade(0.02, 0.02);
    return clip;
}

Clip beep() {
    std::vector<float> samples(checkSecond / 5);
    for (std::size_t i = 0; i < samples.size(); ++i)
        samples[i] =
            static_cast<float>(0.1 * std::sin(2.0 * std::numbers::pi * 880.0 * static_cast<double>(i) / checkRateHz));
    Clip clip({samples, samples}, checkRateHz);
    clip.fade(0.02, 0.02);
    return clip;
}

/// One sound at the start of each period, in so many frames.
Clip sequenceOf(std::span<const Clip> sounds, std::size_t periodFrames, std::size_t frames) {
    std::vector channels(2, std::vector<float>(frames));
    for (std::size_t i = 0; i < sounds.size(); ++i)
        for (std::size_t c = 0; c < channels.size(); ++c)
            std::ranges::copy(sounds[i].channels()[c], std::span(channels[c]).subspan(i * periodFrames).begin());
    return {std::move(channels), checkRateHz};
}

} // namespace

std::vector<CheckSound> headphoneSounds() {
    Random random(1);
    std::vector<CheckSound> sounds;
    // With twice as many as a listener gets, the earlier rounds tell little of the later ones.
    for (std::size_t i = 0; i < 2 * headphoneRounds; ++i) {
        std::vector<Clip> noises;
        for (std::size_t n = 0; n < headphoneIntervals; ++n)
            noises.push_back(
                hugginsNoise(n == i % headphoneIntervals ? HiddenTone::present : HiddenTone::absent, random));
        sounds.push_back(
            {std::to_string(i % headphoneIntervals + 1), sequenceOf(noises, 3 * checkSecond / 2, 4 * checkSecond)});
    }
    sounds.push_back({"example", hugginsNoise(HiddenTone::present, random)});
    return sounds;
}

std::vector<CheckSound> attentionSounds() {
    std::vector<CheckSound> sounds;
    for (std::size_t count = 1; count <= mostBeeps; ++count)
        sounds.push_back({std::to_string(count),
                          sequenceOf(std::vector(count, beep()), checkSecond / 2, mostBeeps * checkSecond / 2)});
    return sounds;
}

} // namespace poise::listening
