#include "engine/tracks/alignment_reader.h"

#include "engine/support/random.h"

#include <gtest/gtest.h>

namespace poise {
namespace {

class NoiseReader final : public AudioReader {
public:
    static constexpr std::size_t length = 5000;

    NoiseReader() : AudioReader({.sampleRateHz = 48000, .layout = defaultLayout(1)}) {}

    std::size_t read(std::span<float* const> channels, std::size_t frames) override {
        frames = std::min(frames, length - position_);
        for (std::size_t i = 0; i < frames; ++i) channels[0][i] = static_cast<float>(Random(position_++).bipolar());
        return frames;
    }

    std::vector<std::string> warnings() const override { return {}; }

private:
    std::size_t position_ = 0;
};

std::vector<float> alignedNoise(double delayMs, std::size_t firstFrame, std::size_t framesPerRead) {
    const auto reader = aligned(std::make_unique<NoiseReader>(), {.inverted = true, .delayMs = delayMs});
    if (firstFrame > 0) reader->startAt(firstFrame);
    std::vector<float> all;
    std::vector<float> block(framesPerRead);
    for (std::size_t count = framesPerRead; count == framesPerRead;) {
        count = reader->read(std::array{block.data()}, framesPerRead);
        all.insert(all.end(), block.begin(), block.begin() + static_cast<std::ptrdiff_t>(count));
    }
    return all;
}

TEST(AlignmentReader, GivesTheSameSamplesAtAnyReadSizeAndFromAnyStart) {
    for (const double delayMs : {0.0, 0.01, -0.01, 1.0, -4.4, 14.99, 50.01, -50.01, -500.0}) {
        const std::vector<float> whole = alignedNoise(delayMs, 0, 16384);
        EXPECT_EQ(whole.size(), NoiseReader::length + (delayMs == 50.01 ? 2401 : 0)) << delayMs;
        for (const std::size_t frames : {1U, 63U, 4801U}) EXPECT_EQ(alignedNoise(delayMs, 0, frames), whole) << delayMs;
        for (const std::size_t first : {1U, 700U, 4990U, 5000U, 5100U, 9000U}) {
            const auto rest = std::span(whole).subspan(std::min(first, whole.size()));
            EXPECT_EQ(alignedNoise(delayMs, first, 512), std::vector(rest.begin(), rest.end()))
                << delayMs << " ms from " << first;
        }
    }
}

} // namespace
} // namespace poise
