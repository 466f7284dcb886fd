#include "engine/guess/sound_role.h"
#include "engine/roles/track_names.h"
#include "tests/helpers/files.h"

#include <fmt/core.h>
#include <gtest/gtest.h>

#include <set>

namespace poise::test {
namespace {

struct Tally {
    int right = 0, wrong = 0, noGuess = 0;
};

using Tallies = std::map<std::string, Tally>;

std::string classOf(const Role& role) {
    if (role.name == "kick" || role.name == "snare") return role.name;
    if (role.name == "hihat" || role.name == "cymbal" || role.name == "overhead") return "cymbals";
    if (role.group == Group::drums) return "other drums";
    if (role.group == Group::bass) return "bass";
    if (role.group == Group::leadVocal) return "lead vocal";
    if (role.group == Group::backingVocal) return "backing vocal";
    return role.group == Group::speech ? "speech" : "the rest";
}

bool agrees(const Role& truth, const Role& guess) {
    if (classOf(truth) == "other drums") return guess.group == Group::drums;
    return classOf(guess) == (truth.group == Group::speech ? "lead vocal" : classOf(truth));
}

void tallySong(const std::string& song, Tallies& tallies) {
    const std::set<fs::path> files(fs::directory_iterator(corpus() / "multitracks" / song), {});
    std::vector<std::string> names;
    names.reserve(files.size());
    for (const auto& file : files) names.push_back(song.starts_with("Speech") ? "Speech" : file.stem().string());
    const auto readings = readTrackNames(names);
    auto reading = readings.begin();
    for (const auto& file : files) {
        const Role& truth = *(reading++)->role;
        const Role* guess = guessRole(*openAudio(File(file)));
        Tally& tally = tallies[classOf(truth)];
        if (!guess) {
            ++tally.noGuess;
        } else if (agrees(truth, *guess)) {
            ++tally.right;
        } else {
            ++tally.wrong;
            fmt::print("{}/{} is taken for {}\n", song, file.stem().string(), guess->name);
        }
    }
}

Tallies tallySongs(const std::vector<std::string>& songs) {
    Tallies tallies;
    for (const auto& song : songs) tallySong(song, tallies);
    for (const auto& [name, tally] : tallies)
        fmt::print("{:14} {:2} right, {:2} wrong, {:2} no guess\n", name, tally.right, tally.wrong, tally.noGuess);
    return tallies;
}

Tally totalOf(const Tallies& tallies) {
    Tally total;
    for (const auto& [name, tally] : tallies)
        total = {total.right + tally.right, total.wrong + tally.wrong, total.noGuess + tally.noGuess};
    return total;
}

TEST(SoundCorpus, TuningSongs) {
    if (!fs::exists(corpus())) GTEST_SKIP() << noCorpus;
    auto tallies = tallySongs({"AudioMixerJs", "BigStoneCulture_FragileThoughts", "Caesium"});
    EXPECT_GE(totalOf(tallies).right, 16);
    EXPECT_LE(totalOf(tallies).wrong, 1);
    EXPECT_EQ(tallies["lead vocal"].right, 2);
}

// Nothing may be fitted or tuned to these, or docs/guessing.md can no longer call them held out.
TEST(SoundCorpus, HeldOutSongs) {
    if (!fs::exists(corpus())) GTEST_SKIP() << noCorpus;
    auto tallies = tallySongs(
        {"ENST_Drums", "HowToKillAConversation_HeartOnMyThumb", "JazzSextet_First75s", "Speech_Ospac", "Trackswitch"});
    EXPECT_GE(totalOf(tallies).right, 25);
    EXPECT_LE(totalOf(tallies).wrong, 4);
    EXPECT_EQ(tallies["lead vocal"].right, 1);
    EXPECT_EQ(tallies["the rest"].wrong, 0);
}

} // namespace
} // namespace poise::test
