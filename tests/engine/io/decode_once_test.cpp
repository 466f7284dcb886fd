#include "engine/io/decode_once.h"
#include "engine/io/formats/decoder.h"
#include "tests/helpers/signals.h"

#include <gtest/gtest.h>

namespace poise::test {
namespace {

/// Plays a sound that has silence within it, and counts what it is asked to decode.
class DecodeOnceTest : public testing::Test {
public:
    class Counting final : public Decoder {
    public:
        Counting(DecodeOnceTest& test, std::size_t statedFrames) : test_(test), left_(test.sound) {
            info = {.sampleRateHz = 48000, .layout = defaultLayout(1), .frames = statedFrames};
        }
        std::size_t decode(float* out, std::size_t frames) override {
            frames = std::min({frames, left_.size(), std::size_t{1152}});
            std::ranges::copy(left_.first(frames), out);
            left_ = left_.subspan(frames);
            test_.decoded += frames;
            if (frames == 0) warnings = {"it ends oddly"};
            return frames;
        }
        std::size_t seek(std::size_t frame) override {
            left_ = left_.subspan(frame);
            return frame;
        }

    private:
        DecodeOnceTest& test_;
        std::span<const float> left_;
    };

    std::unique_ptr<Decoder> open(std::optional<std::size_t> statedFrames = {}) {
        return decodedOnce(std::make_unique<Counting>(*this, statedFrames.value_or(sound.size())), shelf, 1);
    }

    static Samples rest(Decoder& decoder) {
        Samples all;
        Samples block(5000);
        while (const auto count = static_cast<std::ptrdiff_t>(decoder.decode(block.data(), block.size())))
            all.insert(all.end(), block.begin(), block.begin() + count);
        EXPECT_EQ(decoder.warnings, std::vector<std::string>{"it ends oddly"});
        return all;
    }

    Samples sound = joined({noise(1, -20, 1), silence(2), noise(0.3, -20, 2), silence(1.5)});
    std::size_t decoded = 0;
    std::shared_ptr<AudioShelf> shelf = std::make_shared<AudioShelf>(1);
};

TEST_F(DecodeOnceTest, ASecondReadingFromOneShelfDecodesNothing) {
    for (int reading = 0; reading < 3; ++reading) EXPECT_TRUE(rest(*open()) == sound);
    EXPECT_EQ(decoded, sound.size());

    shelf = std::make_shared<AudioShelf>(1);
    EXPECT_TRUE(rest(*open()) == sound);
    EXPECT_EQ(decoded, 2 * sound.size());
}

TEST_F(DecodeOnceTest, AReadingThatStopsOrSeeksIsNotKept) {
    open()->decode(Samples(100).data(), 100);
    const auto seeking = open();
    EXPECT_EQ(seeking->seek(1000), 1000U);
    EXPECT_TRUE(rest(*seeking) == Samples(sound.begin() + 1000, sound.end()));
    decoded = 0;
    for (int reading = 0; reading < 2; ++reading) EXPECT_TRUE(rest(*open()) == sound);
    EXPECT_EQ(decoded, sound.size());
}

TEST_F(DecodeOnceTest, AFileThatOutgrowsItsPlaceOrHasNoneIsDecodedAgain) {
    for (const std::size_t stated : {std::size_t{10}, std::size_t{10}, SIZE_MAX, SIZE_MAX})
        EXPECT_TRUE(rest(*open(stated)) == sound);
    EXPECT_EQ(decoded, 4 * sound.size());
}

} // namespace
} // namespace poise::test
