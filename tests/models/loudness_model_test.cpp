#include "models/dsp/decibels.h"
#include "models/registry.h"
#include "tests/helpers/allocation_counter.h"
#include "tests/helpers/signals.h"
#include "tests/helpers/simd.h"

namespace poise::test {
namespace {

/// A model of mono tracks, with all that it reported.
struct Recording final : FrameObserver {
    std::unique_ptr<LoudnessModel> model;
    std::vector<std::vector<double>> shortTerm;
    std::vector<Samples> features;

    Recording(const ModelInfo& info, const Audio& tracks, std::size_t blockFrames)
        : model(info.create()), shortTerm(tracks.channels.size()), features(tracks.channels.size()) {
        model->prepare(
            {.sampleRateHz = tracks.rateHz, .tracks = std::vector(tracks.channels.size(), defaultLayout(1))});
        tracks.inBlocks(blockFrames, [this](const AudioBlock& block) { model->process(block, this); });
    }

    void onFrame() override {
        for (std::size_t track = 0; track < shortTerm.size(); ++track) {
            shortTerm[track].push_back(model->loudness(track).shortTerm);
            std::ranges::copy(model->features(track), std::back_inserter(features[track]));
        }
    }
};

Audio noises(unsigned tracks, int rateHz = 48000) {
    Audio audio{{}, rateHz};
    for (unsigned i = 0; i < tracks; ++i) audio.channels.push_back(noise(0.9, -20.0 - i, i, rateHz));
    return audio;
}

/// What the interface promises, of every model in the registry.
class EveryModel : public testing::TestWithParam<std::string_view> {
public:
    const ModelInfo& info = *findModel(GetParam());
};

TEST_P(EveryModel, DoesNotDependOnBlockSize) {
    const Audio audio = noises(3, 22050);
    const Recording whole(info, audio, audio.frames());
    const FrameTiming timing = whole.model->timing();
    EXPECT_NEAR(static_cast<double>(whole.shortTerm[0].size()),
                static_cast<double>(audio.frames() - timing.latencySamples) / 22050 * timing.rateHz, 1.0);
    for (const std::size_t blockFrames : {1U, 63U, 512U, 4801U})
        EXPECT_EQ(Recording(info, audio, blockFrames).shortTerm, whole.shortTerm) << blockFrames;
}

TEST_P(EveryModel, ReadsATrackTheSameInAnyCompany) {
    if (info.hearsOtherTracks) GTEST_SKIP() << "it measures masking";
    onEverySimdTarget([this] {
        const Audio crowd = noises(23);
        const Recording together(info, crowd, 1000);
        for (std::size_t track = 0; track < crowd.channels.size(); ++track)
            EXPECT_EQ(Recording(info, mono(crowd.channels[track]), 1000).shortTerm[0], together.shortTerm[track]);
    });
}

TEST_P(EveryModel, ReplaysFeaturesAsIfTheAudioWereScaled) {
    const Audio audio = noises(2);
    const Recording original(info, audio, 512);
    const auto model = info.create();
    model->prepare({.tracks = {defaultLayout(2), defaultLayout(2)}});
    const Audio placed{{gained(audio.channels[0], -1), gained(audio.channels[0], -20), gained(audio.channels[1], 0),
                        gained(audio.channels[1], 3)}};
    placed.inBlocks(512, [&model](const AudioBlock& block) { model->process(block, nullptr); });

    original.model->reset();
    const std::vector<Replayed> tracks{{original.features[0].data(), {0.79433F, 0.01F}},
                                       {original.features[1].data(), {1.0F, 1.99526F}}};
    original.model->replay(tracks, original.shortTerm[0].size(), nullptr);
    for (std::size_t track = 0; track < 2; ++track) {
        const double expected = model->loudness(track).longTerm;
        EXPECT_NEAR(original.model->loudness(track).longTerm, expected, 1e-3 * expected);
    }
}

TEST_P(EveryModel, AllocatesOnlyInPrepare) {
    const Audio audio = noises(2);
    const std::vector channels{audio.channels[0].data(), audio.channels[1].data()};
    const std::size_t atStart = allocationsSoFar();
    const auto model = info.create();
    model->prepare({.tracks = {defaultLayout(2)}});
    const std::size_t prepared = allocationsSoFar();
    ASSERT_GT(prepared, atStart);

    model->process({channels, audio.frames()}, nullptr);
    const double heard = model->loudness(0).shortTerm;
    model->reset();
    EXPECT_EQ(allocationsSoFar(), prepared);
    EXPECT_GT(heard, 0.0);
    EXPECT_EQ(model->loudness(0).shortTerm, 0.0);
}

TEST_P(EveryModel, RecoversFromNanAndKeepsItFromOtherTracks) {
    const Audio clean = noises(2);
    Audio spoilt = clean;
    spoilt.channels[0][100] = NAN;
    const Recording expected(info, clean, 512);
    const Recording found(info, spoilt, 512);
    for (std::size_t track = 0; track < 2; ++track)
        EXPECT_NEAR(found.shortTerm[track].back() / expected.shortTerm[track].back(), 1.0, 0.001);
}

std::vector<std::string_view> modelNames() {
    std::vector<std::string_view> names;
    for (const ModelInfo& model : allModels()) names.push_back(model.name);
    return names;
}

INSTANTIATE_TEST_SUITE_P(, EveryModel, testing::ValuesIn(modelNames()));

TEST(EnergyModels, ReadAFullScaleSineAsArithmeticSays) {
    const auto level = [](const char* model, double hz) {
        return powerToDb(Recording(*findModel(model), mono(sine(1, 0, hz)), 500).shortTerm[0].back());
    };
    onEverySimdTarget([&] {
        EXPECT_NEAR(level("ebu", 997), -3.01, 0.01);
        for (const double hz : {20.0, 1000.0, 15000.0}) EXPECT_NEAR(level("rms", hz), -3.01, 0.01);
    });
}

} // namespace
} // namespace poise::test
