#include "models/dsp/decibels.h"
#include "models/energy/programme_meter.h"
#include "models/registry.h"
#include "tests/helpers/files.h"

#include <gtest/gtest.h>

namespace poise::test {
namespace {

// The signals, values and tolerances are those of Table 1 in EBU Tech 3341 and in Tech 3342.
constexpr double toleranceLu = 0.1;

struct Step {
    double seconds;
    std::optional<double> peakDbfs{}; ///< Empty for silence.
};

Audio tones(const std::vector<Step>& steps, int rateHz = 48000) {
    std::vector<Samples> parts(steps.size());
    std::ranges::transform(steps, parts.begin(), [rateHz](const Step& step) {
        return step.peakDbfs ? sine(step.seconds, *step.peakDbfs, 1000.0, rateHz) : silence(step.seconds, rateHz);
    });
    return dualMono(joined(parts), rateHz);
}

ProgrammeReading read(const Audio& audio, const ChannelLayout& layout = {}) {
    ProgrammeMeter meter(audio.rateHz, layout.empty() ? defaultLayout(audio.channels.size()) : layout);
    audio.inBlocks(4801, [&meter](const AudioBlock& block) { meter.process(block); });
    return meter.reading();
}

/// One window's level every 10 ms.
std::vector<double> series(const Audio& audio, double Loudness::*window) {
    const auto model = findModel("ebu")->create();
    model->prepare({.sampleRateHz = audio.rateHz, .tracks = {defaultLayout(2)}});
    std::vector<double> levels;
    audio.inBlocks(480, [&](const AudioBlock& block) {
        model->process(block, nullptr);
        levels.push_back(levelOfPower(model->loudness(0).*window).value_or(-200.0));
    });
    return levels;
}

TEST(Tech3341, Cases1And2AtEveryRate) {
    for (const int rateHz : {8000, 11025, 16000, 22050, 32000, 44100, 48000, 88200, 96000, 192000, 384000}) {
        for (const double level : {-23.0, -33.0}) {
            const auto reading = read(tones({{rateHz == 48000 ? 20.0 : 3.5, level}}, rateHz));
            EXPECT_NEAR(reading.integratedLufs.value(), level, toleranceLu) << rateHz;
            EXPECT_NEAR(reading.maxMomentaryLufs.value(), level, toleranceLu) << rateHz;
            EXPECT_NEAR(reading.maxShortTermLufs.value(), level, toleranceLu) << rateHz;
        }
    }
}

TEST(Tech3341, Cases3To5TheGatesDropQuietPassages) {
    for (const Audio& audio :
         {tones({{10, -36}, {60, -23}, {10, -36}}), tones({{10, -72}, {10, -36}, {60, -23}, {10, -36}, {10, -72}}),
          tones({{20, -26}, {20.1, -20}, {20, -26}})})
        EXPECT_NEAR(read(audio).integratedLufs.value(), -23.0, toleranceLu);
}

TEST(Tech3341, Case6SurroundsCountMoreAndLfeNotAtAll) {
    const Samples front = sine(20, -28);
    const Samples centre = sine(20, -24);
    const Samples surround = sine(20, -30);
    EXPECT_NEAR(read({{front, front, centre, surround, surround}}).integratedLufs.value(), -23.0, toleranceLu);
    EXPECT_NEAR(read({{front, front, centre, sine(20, -6), surround, surround}}).integratedLufs.value(), -23.0,
                toleranceLu);
}

TEST(Bs1770, EachChannelOf71HasItsWeight) {
    const std::vector weights{1.0, 1.0, 1.0, 0.0, 1.0, 1.0, 1.41, 1.41};
    for (std::size_t channel = 0; channel < weights.size(); ++channel) {
        Audio audio{std::vector(8, silence(1))};
        audio.channels[channel] = sine(1, 0, 997);
        const double power = dbToPower(read(audio).integratedLufs.value_or(-200.0));
        EXPECT_NEAR(power / dbToPower(-3.01), weights[channel], 0.003) << channel;
    }
}

TEST(Bs1770, TheChannelMaskDecidesTheWeights) {
    const Audio lastOfFour{{silence(1), silence(1), silence(1), sine(1, 0, 997)}};
    EXPECT_FALSE(read(lastOfFour, layoutFromMask(0x0F, 4).value()).integratedLufs);                      // 3.1
    EXPECT_NEAR(read(lastOfFour, layoutFromMask(0x33, 4).value()).integratedLufs.value(), -1.52, 0.02);  // Quad
    EXPECT_NEAR(read(lastOfFour, layoutFromMask(0x107, 4).value()).integratedLufs.value(), -3.01, 0.02); // LCRS
}

TEST(Tech3341, Cases9And12ReadSteadily) {
    const auto check = [](Step loud, Step quiet, std::size_t repeats, double Loudness::*window, std::size_t settled) {
        std::vector<Step> steps;
        for (std::size_t i = 0; i < repeats; ++i) steps.insert(steps.end(), {loud, quiet});
        const auto levels = series(tones(steps), window);
        const auto extremes = std::ranges::minmax(std::span(levels).subspan(settled - 1));
        EXPECT_NEAR(extremes.min, -23.0, toleranceLu);
        EXPECT_NEAR(extremes.max, -23.0, toleranceLu);
    };
    check({1.34, -20}, {1.66, -30}, 5, &Loudness::longTerm, 300);
    check({0.18, -20}, {0.22, -30}, 25, &Loudness::shortTerm, 100);
}

TEST(Tech3341, Cases10And13FindTheMaximumAtAnyOffset) {
    for (int i = 0; i < 20; ++i) {
        EXPECT_NEAR(read(tones({{0.15 * i}, {3, -23}, {1}})).maxShortTermLufs.value(), -23.0, toleranceLu) << i;
        EXPECT_NEAR(read(tones({{0.02 * i}, {0.4, -23}, {1}})).maxMomentaryLufs.value(), -23.0, toleranceLu) << i;
    }
}

TEST(Tech3341, Cases11And14FindEachMaximumInTurn) {
    const auto check = [](double seconds, double Loudness::*window) {
        std::vector<Step> steps;
        for (int i = 0; i < 20; ++i)
            steps.insert(steps.end(), {{seconds * i / 20}, {seconds, i - 38}, {seconds - seconds * i / 20}});
        const auto levels = series(tones(steps), window);
        for (std::size_t i = 0; i < 20; ++i) {
            const auto soFar = std::span(levels).first((i + 1) * levels.size() / 20);
            EXPECT_NEAR(std::ranges::max(soFar), static_cast<double>(i) - 38.0, toleranceLu) << i;
        }
    };
    check(3.0, &Loudness::longTerm);
    check(0.4, &Loudness::shortTerm);
}

void expectTruePeak(Samples samples, int rateHz, double dbtp) {
    const auto fade = static_cast<std::size_t>(rateHz / 100);
    for (std::size_t i = 0; i < fade; ++i) {
        samples[i] *= static_cast<float>(i) / static_cast<float>(fade);
        samples[samples.size() - 1 - i] *= static_cast<float>(i) / static_cast<float>(fade);
    }
    const double reading = read(dualMono(samples, rateHz)).truePeakDbtp.value();
    EXPECT_LE(reading, dbtp + 0.2) << rateHz;
    EXPECT_GE(reading, dbtp - 0.4) << rateHz;
}

TEST(Tech3341, Cases15To19TruePeakAtEveryRate) {
    for (const int rate : {8000, 44100, 48000, 96000, 192000}) {
        expectTruePeak(sine(0.2, -6.02, rate / 4.0, rate, 0), rate, -6.0);
        expectTruePeak(sine(0.2, -6.02, rate / 4.0, rate, 45), rate, -6.0);
        expectTruePeak(sine(0.2, -6.02, rate / 6.0, rate, 60), rate, -6.0);
        expectTruePeak(sine(0.2, -6.02, rate / 8.0, rate, 67.5), rate, -6.0);
        expectTruePeak(sine(0.2, 2.98, rate / 4.0, rate, 45), rate, 3.0);
    }
}

TEST(Tech3341, Cases20To23OneCycleBetweenSamples) {
    constexpr int fast = 4 * 48000;
    const Samples around = sine(0.1, -6.02, 8000, fast);
    const Samples source = joined({around, sine(1.0 / 12000, 0, 12000, fast), around});
    constexpr std::size_t reach = 512;
    for (std::size_t offset = 0; offset < 4; ++offset) {
        Samples decimated;
        for (std::size_t at = reach + offset; at + reach < source.size(); at += 4) {
            double sum = source[at] / 4.0;
            for (std::size_t k = 1; k < reach; ++k) {
                const double angle = std::numbers::pi * static_cast<double>(k);
                sum +=
                    (source[at - k] + source[at + k]) * std::sin(angle / 4) / angle * (1 + std::cos(angle / reach)) / 2;
            }
            decimated.push_back(static_cast<float>(sum));
        }
        expectTruePeak(decimated, 48000, 0.0);
    }
}

TEST(Tech3342, Cases1To4) {
    EXPECT_NEAR(read(tones({{20, -20}, {20, -30}})).rangeLu.value(), 10.0, 1.0);
    EXPECT_NEAR(read(tones({{20, -20}, {20, -15}})).rangeLu.value(), 5.0, 1.0);
    EXPECT_NEAR(read(tones({{20, -40}, {20, -20}})).rangeLu.value(), 20.0, 1.0);
    EXPECT_NEAR(read(tones({{20, -50}, {20, -35}, {20, -20}, {20, -35}, {20, -50}})).rangeLu.value(), 15.0, 1.0);
}

TEST(TruePeak, IsFoundWhereverItLiesAmongLouderSamples) {
    // A windowed sinc whose crest of 1.0 falls midway between two samples of 0.64, after a sample of 0.8.
    for (std::size_t centre = 1000; centre < 2200; centre += 7) {
        Samples samples(centre + 100);
        samples[100] = 0.8F;
        for (std::size_t i = centre - 99; i < samples.size(); ++i) {
            const double t = static_cast<double>(i) - static_cast<double>(centre) - 0.5;
            const double angle = 0.85 * std::numbers::pi * t;
            samples[i] = static_cast<float>(std::sin(angle) / angle * std::exp(-t * t / 1000.0));
        }
        EXPECT_NEAR(read(mono(samples)).truePeakDbtp.value(), 0.0, 0.05) << centre;
    }
}

TEST(ProgrammeMeter, AgreesWithLibebur128OnNoiseThatSwells) {
    const Audio audio{{joined({noise(3, -40, 1), noise(4, -20, 2), noise(2, -31, 3)}), noise(9, -35, 4)}};
    EXPECT_NEAR(read(audio).integratedLufs.value(), outsideLufs(audio), 0.01);
}

TEST(ProgrammeMeter, LeavesEmptyWhatCannotBeMeasured) {
    const auto silent = read(mono(silence(4)));
    EXPECT_FALSE(silent.integratedLufs || silent.maxMomentaryLufs || silent.rangeLu || silent.truePeakDbtp);
    const auto brief = read(mono(sine(0.28, -20)));
    EXPECT_FALSE(brief.integratedLufs || brief.maxMomentaryLufs || brief.maxShortTermLufs);
    EXPECT_NEAR(brief.samplePeakDbfs.value(), -20.0, 0.001);
}

TEST(KWeighting, HasTheStandardsResponseAtEveryRate) {
    // BS.1770-5, Tables 1 and 2.
    const Biquad shelf{1.53512485958697, -2.69169618940638, 1.19839281085285, -1.69065929318241, 0.73248077421585};
    const Biquad highPass{1.0, -2.0, 1.0, -1.99004745483398, 0.99007225036621};
    for (const int rateHz : {8000, 11025, 22050, 44100, 96000, 768000}) {
        for (const double hz : {20.0, 50.0, 200.0, 1000.0, 2000.0, 3500.0}) {
            const double response = powerToDb(shelf.powerGain(hz / 48000) * highPass.powerGain(hz / 48000));
            const double lufs = read(dualMono(sine(1.5, -20, hz, rateHz), rateHz)).integratedLufs.value();
            EXPECT_NEAR(lufs, -20.691 + response, 0.06) << hz << " Hz at " << rateHz;
        }
    }
}

} // namespace
} // namespace poise::test
