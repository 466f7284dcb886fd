#include "engine/job/job.h"
#include "engine/playback/player.h"
#include "tests/helpers/allocation_counter.h"
#include "tests/helpers/process.h"

#include <gmock/gmock.h>

namespace poise::test {
namespace {

/// Plays a ramp, so that each sample tells where in the song it is from.
class Playing : public testing::Test {
public:
    static constexpr std::size_t length = 96000;
    static constexpr float perSample = 0x1p-17F;

    Playing() {
        Samples ramp(length);
        for (std::size_t i = 0; i < length; ++i) ramp[i] = static_cast<float>(i + 1) * perSample;
        SongFeatures song{
            .sampleRateHz = 48000, .samples = length, .seriesTiming = {}, .spectraTiming = {}, .tracks = {}};
        song.tracks.emplace_back().channels = 1;
        const Track track{.name = "Ramp", .source = TrackSource::ofFile(writeAudio(folder / "a.wav", mono(ramp)))};
        player.emplace(std::vector{track}, song, 48000, *caches);
        player->setVoicing({{{{1.0F, 0.0F}}}});
        player->setPlaying(true);
    }

    /// The left side, less the silence in which the disk was behind.
    Samples hear(std::size_t frames) {
        Samples heard;
        heard.reserve(frames + 100);
        AudioBuffer out(2, 100);
        while (heard.size() < frames && player->playing()) {
            const std::size_t before = allocationsSoFar() + locksSoFar();
            player->process(out.channels(), 100);
            EXPECT_EQ(allocationsSoFar() + locksSoFar(), before);
            std::ranges::copy_if(out.block(100)[0], std::back_inserter(heard),
                                 [](float sample) { return sample != 0.0F; });
            if (out[0][99] == 0.0F) std::this_thread::sleep_for(std::chrono::milliseconds(1));
        }
        return heard;
    }

    Scratch folder;
    std::shared_ptr<Caches> caches = makeCaches();
    std::optional<Player> player;
};

TEST_F(Playing, GivesEverySampleAndStopsAtTheEnd) {
    const Samples heard = hear(2 * length);
    ASSERT_EQ(heard.size(), length);
    for (std::size_t i = 128; i < length; ++i) ASSERT_EQ(heard[i], static_cast<float>(i + 1) * perSample) << i;
    EXPECT_EQ(player->seconds(), 0.0);
}

TEST_F(Playing, SeeksAndLoopsToTheSample) {
    hear(5000);
    player->seek(1.2, 1.0, 1.25);
    const Samples heard = hear(30000);
    for (std::size_t i = 128; i < 30000; ++i)
        ASSERT_EQ(heard[i], static_cast<float>(48000 + (9600 + i) % 12000 + 1) * perSample) << i;
}

TEST_F(Playing, AFaderMovesWithoutAClick) {
    player->seek(1.5, 0.0, 0.0);
    hear(1000);
    player->setVoicing({{{{0.1F, 0.0F}}}});
    const Samples heard = hear(9600);
    // It has half of full scale to fall, with a time constant of 720 samples.
    for (std::size_t i = 1; i < heard.size(); ++i) ASSERT_LT(std::abs(heard[i] - heard[i - 1]), 0.5F / 700.0F);
    EXPECT_NEAR(heard.back(), 0.1 * player->seconds() * 48000 * perSample, 1e-4);
}

TEST_F(Playing, TellsOfAFileThatHasGone) {
    hear(1000);
    fs::remove(folder / "a.wav");
    player->seek(1.0, 0.0, 0.0);
    std::string failure;
    ASSERT_TRUE(eventually([&] {
        AudioBuffer out(2, 1);
        player->process(out.channels(), 1);
        return !(failure = player->takeFailure()).empty();
    }));
    EXPECT_THAT(failure, testing::HasSubstr("a.wav: cannot open it"));
}

TEST_F(Playing, FollowsTheMastersAutomationToTheSample) {
    // From its resting gain of 4, the master drops to 1 within one sample.
    const Automation limiting{{GainCurve()}, {{0.0, 4.0}, {1000.0 / 48000, 4.0}, {1001.0 / 48000, 1.0}}};
    player->setVoicing(
        {.voices = {{{1.0F, 0.0F}}}, .automation = std::make_shared<Automation>(limiting), .restMasterGain = 4.0});
    const Samples heard = hear(2000);
    for (std::size_t i = 128; i < 2000; ++i)
        ASSERT_FLOAT_EQ(heard[i], static_cast<float>(i + 1) * perSample * (i <= 1000 ? 1.0F : 0.25F)) << i;
}

} // namespace
} // namespace poise::test
