#include "engine/import/import.h"
#include "engine/job/delivery.h"
#include "engine/job/job.h"
#include "engine/restore/delimiter_gain.h"
#include "tests/helpers/files.h"
#include "tests/helpers/simd.h"

namespace poise::test {
namespace {

TEST(InstructionSets, EachMakesAMixThatAnOutsideMeterAgreesWith) {
    const Scratch folder;
    const std::vector inputs{
        writeAudio(folder / "Bass.wav", mono(sine(3.01, -12, 80)), SF_FORMAT_WAV | SF_FORMAT_PCM_24),
        writeAudio(folder / "Keys.wav", {{noise(3, -40, 1), noise(3, -41, 2)}}, SF_FORMAT_WAV | SF_FORMAT_PCM_16)};
    onEverySimdTarget([&] {
        Job job(2);
        Session session = importTracks(inputs, {}, job);
        session.mixTemplate = loadTemplate("equal");
        deliver(session, {.mix = folder / "mix.wav", .stemsFolder = folder / "stems"}, job);
        EXPECT_NEAR(outsideLufs(readAudio(folder / "mix.wav")), -16.0, 0.05);
        EXPECT_NEAR(outsideLufs(readAudio(folder / "stems/Bass.wav")),
                    outsideLufs(readAudio(folder / "stems/Keys.wav")), 0.1);
    });
}

TEST(InstructionSets, AgreeOnTheDeLimitersGain) {
    const Scratch folder;
    Samples squashed = summed({hits(3, 0.1, 0.3, 1), noise(3, -30, 2)});
    for (float& sample : squashed) sample = std::clamp(sample, -0.1F, 0.1F);
    const fs::path file = writeAudio(folder / "loop.wav", mono(squashed));
    Samples first;
    onEverySimdTarget([&] {
        Workers workers(2);
        Samples gains(squashed.size());
        restore::DelimiterGain([&] { return openAudio(File(file)); }, {}, workers, {}).read(0, 48000, gains);
        if (first.empty()) first = gains;
        EXPECT_LT(largestDifference(gains, first), 1e-4); // -80 dB
    });
    EXPECT_GT(std::ranges::max(first) / std::ranges::min(first), 1.1F);
}

} // namespace
} // namespace poise::test
