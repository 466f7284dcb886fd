#include "engine/measure/steady_sound.h"

#include "engine/support/errors.h"

#include <gmock/gmock.h>

#include <cmath>

namespace poise::test {
namespace {

SteadyLoudness steadyLoudnessOf(const SteadySound& sound, std::string_view model = "iso532-2") {
    Warnings warnings;
    return measureSteadySounds({&sound, 1}, {&parseStationaryModel(model)}, warnings).front();
}

// The values of ISO 532-2, Annex B, as jmrplens/phonometry quotes them.
TEST(SteadySounds, NeedNoFile) {
    const SteadyLoudness pink = steadyLoudnessOf({.noises = {{NoiseColour::pink, 50, 15000, 40}}});
    EXPECT_NEAR(pink.sones, 48.59, 0.01);
    EXPECT_THAT(pink.phons, testing::Optional(testing::DoubleNear(95.2, 0.05)));
    EXPECT_NEAR(steadyLoudnessOf({.tones = {{1000, 60}}, .noises = {{NoiseColour::white, 1450, 1550, 40}}}).sones, 7.17,
                0.005);
}

TEST(SteadySounds, AreCheckedBeforeTheyAreHeard) {
    EXPECT_THROW(steadyLoudnessOf({}), InputError);
    EXPECT_THROW(steadyLoudnessOf({.tones = {{NAN, 60}}}), InputError);
    EXPECT_THROW(steadyLoudnessOf({.tones = {{1000, HUGE_VAL}}}), InputError);
    EXPECT_THROW(steadyLoudnessOf({.tones = std::vector(4001, Tone{1000, 0})}), InputError);
    EXPECT_THROW(steadyLoudnessOf({.bands = {{-1000, 60}}}), InputError);
    EXPECT_THROW(steadyLoudnessOf({.bands = {{1000, 60}, {1000, 50, Ear::left}}}), InputError);
    EXPECT_THROW(steadyLoudnessOf({.noises = {{NoiseColour::pink, 0, 100, 40}}}), InputError);
    EXPECT_THROW(steadyLoudnessOf({.tones = {{1000, 60, Ear::left}}}, "zwicker"), InputError);
    EXPECT_THROW(steadyLoudnessOf({.tones = {{1000, 60}}}, "ebu"), UsageError);
}

} // namespace
} // namespace poise::test
