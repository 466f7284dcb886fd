#include "engine/io/text/text_file.h"
#include "engine/support/checksum.h"
#include "engine/support/text.h"
#include "engine/support/workers.h"
#include "tests/helpers/files.h"

#include <gmock/gmock.h>

namespace poise::test {
namespace {

TEST(Workers, RunEveryTaskOnce) {
    for (const std::size_t threads : {1U, 2U, 7U}) {
        Workers workers(threads);
        std::vector<int> runs(50);
        for (int round = 0; round < 100; ++round) workers.forEach(runs.size(), [&runs](std::size_t i) { ++runs[i]; });
        EXPECT_THAT(runs, testing::Each(100));
    }
}

TEST(Workers, ThrowTheFirstFailureAndWorkOn) {
    Workers workers(4);
    const auto failFromThree = [](std::size_t i) {
        if (i >= 3) throw std::runtime_error(std::to_string(i));
    };
    for (int round = 0; round < 100; ++round) EXPECT_EQ(errorOf([&] { workers.forEach(20, failFromThree); }), "3");
    EXPECT_EQ(errorOf([&] { workers.forEach(3, failFromThree); }), "");
}

TEST(Text, SortsAsPeopleDo) {
    std::vector<std::string> names{"Tom 10", "bass", "tom 2", "Tom 2", "Kick"};
    std::ranges::sort(names, naturalLess);
    EXPECT_THAT(names, testing::ElementsAre("bass", "Kick", "Tom 2", "tom 2", "Tom 10"));
}

TEST(Text, ParsesOnlyWholeFiniteNumbers) {
    for (const auto& [text, number] : {std::pair("-3.5", -3.5), {"+2", 2.0}, {".1", 0.1}, {"7.", 7.0}, {"1E-3", 0.001}})
        EXPECT_EQ(parseNumber(text), number) << text;
    for (const char* text : {"", "+", ".", "+-1", "++1", " 1", "1 ", "1,5", "1-2", "1e", "0x10", "inf", "nan", "1e999"})
        EXPECT_EQ(parseNumber(text), std::nullopt) << text;
}

TEST(Text, SuggestsTheNearestName) {
    const std::vector<std::string> known{"01_Kick", "12_LeadVox", "Gtr", "MySong_Stem_SNARE"};
    for (const auto& [typed, meant] :
         {std::pair("kcik", "01_Kick"), {"vox", "12_LeadVox"}, {"snare", "MySong_Stem_SNARE"}})
        EXPECT_THAT(unknownName("track", typed, known), testing::HasSubstr("Did you mean \"" + std::string(meant)));
}

TEST(Text, DecodesWhatEditorsSave) {
    using namespace std::string_literals;
    const std::string expected = "aé\U0001F3B8";
    EXPECT_EQ(decodeText("\xEF\xBB\xBF" + expected), expected);
    EXPECT_EQ(decodeText("\xFF\xFE\x61\0\xE9\0\x3C\xD8\xB8\xDF"s), expected);
    EXPECT_EQ(decodeText("\xFE\xFF\0\x61\0\xE9\xD8\x3C\xDF\xB8"s), expected);
    EXPECT_EQ(decodeText("\x61\0\xE9\0\x3C\xD8\xB8\xDF"s), expected);
}

TEST(FoldedText, GoesOnPastAZeroByte) {
    using namespace std::string_literals;
    EXPECT_EQ(foldedText("A\0B (2)"s), "a\0b (2)"s);
}

TEST(Checksum, MatchesThePublishedFnv1aValue) {
    EXPECT_EQ(checksum("foobar"), 0x85944171F73967E8U);
}

} // namespace
} // namespace poise::test
