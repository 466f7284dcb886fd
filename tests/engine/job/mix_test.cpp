#include "engine/job/job.h"
#include "engine/job/mix_job.h"
#include "tests/helpers/files.h"

#include <gtest/gtest.h>

namespace poise::test {
namespace {

class MixJob : public testing::TestWithParam<MixMode> {
public:
    Scratch folder;
    std::vector<fs::path> inputs{
        writeAudio(folder / "Bass.flac", mono(noise(2, -30, 1)), SF_FORMAT_FLAC | SF_FORMAT_PCM_24),
        writeAudio(folder / "Vox.wav", mono(noise(2, -20, 2)))};
};

TEST_P(MixJob, GivesBackItsScratchSpace) {
    const std::size_t before = namelessFilesOpen();
    {
        Job job(1);
        runMixJob({.mode = GetParam(), .delimited = {"Vox"}}, {.mix = folder / "mix.wav", .inputs = inputs}, job);
        EXPECT_EQ(namelessFilesOpen(), before + 2); // The decoded FLAC file, and the de-limiter's gain.
    }
    EXPECT_EQ(namelessFilesOpen(), before);
}

TEST_P(MixJob, SolvingAloneKeepsNoAudioAndMetersWhatWouldBeWritten) {
    const std::size_t before = namelessFilesOpen();
    Job job(1, [before](std::string_view, double) { EXPECT_EQ(namelessFilesOpen(), before); },
            {.keepsDecodedAudio = false});
    const Session session = openWithOptions(inputs, {.mode = GetParam(), .loudnessLufs = -20.0}, job);
    const SolvedMix solved = solveMix(session, {}, job);

    job.listener = {};
    deliver(session, {.mix = folder / "mix.wav"}, job);
    EXPECT_NEAR(outsideLufs(readAudio(folder / "mix.wav")), solved.result.master.integratedLufs.value(), 0.01);
    EXPECT_NEAR(solved.result.master.integratedLufs.value(), -20.0, 0.1);
}

INSTANTIATE_TEST_SUITE_P(Modes, MixJob, testing::Values(MixMode::fixed, MixMode::ride, MixMode::speech),
                         [](const auto& mode) { return std::string(mixModes.nameOf(mode.param)); });

} // namespace
} // namespace poise::test
