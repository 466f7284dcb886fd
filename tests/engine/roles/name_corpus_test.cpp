#include "engine/roles/track_names.h"

#include <fmt/format.h>
#include <gtest/gtest.h>

#include <algorithm>
#include <filesystem>
#include <fstream>
#include <map>
#include <set>
#include <sstream>

namespace poise {
namespace {

namespace fs = std::filesystem;

/// The labels that are clear, by the groups they allow: those whose class names an instrument or family. The rest
/// (misc, loop, roommic, hit, stick, bell, whistle, noise, vocoder, quartet, soprano, alto, tenor, and the MISC
/// types) name a catch-all, a technique or a word that several groups use.
struct ClearLabels {
    std::set<Group> groups;
    std::set<std::string> labels;
};

const std::vector<ClearLabels> clearLabels{
    // These two classes hold lead and backing vocals alike.
    {{Group::leadVocal, Group::backingVocal}, {"vox", "vocals"}},
    {{Group::leadVocal}, {"VOCALS/LEAD"}},
    {{Group::backingVocal}, {"backingvox", "choir", "VOCALS/BACKGROUND"}},
    {{Group::drums},
     {"kick", "snare", "tom", "hi hat", "overhead", "cymbal", "crash", "drum", "DRUMS/KICK", "DRUMS/SNARE", "DRUMS/TOM",
      "DRUMS/HI-HAT", "DRUMS/OVERHEAD", "DRUMS/CRASH", "DRUMS/RIDE"}},
    {{Group::percussion},
     {"percussion", "clap", "shaker", "tambourine", "timpani", "conga", "bongos", "cajon", "cabasa", "triangle",
      "marimba", "glockenspiel", "xylophone", "DRUMS/TAMBOURINE"}},
    {{Group::bass}, {"bass", "BASS/ELECTRIC"}},
    {{Group::guitar},
     {"guitar", "mandolin", "ukelele", "ukulele", "banjo", "sitar", "GUITARS/ACOUSTIC", "GUITARS/ELECTRIC"}},
    {{Group::keys}, {"piano", "organ", "keys", "rhodes", "accordion"}},
    // This source has no class for synthesisers.
    {{Group::keys, Group::synth}, {"KEYS/ELECTRIC"}},
    {{Group::synth}, {"synth"}},
    {{Group::strings}, {"string", "violin", "fiddle", "viola", "cello", "harp"}},
    {{Group::brass}, {"brass", "horn", "trumpet", "trombone", "tuba"}},
    {{Group::woodwind}, {"woodwind", "saxophone", "flute", "clarinet", "oboe", "harmonica"}},
    {{Group::fx}, {"sfx"}},
};

struct Song {
    std::vector<std::string> names, labels;
};
using Songs = std::map<std::string, Song>;

fs::path corpus(std::string_view path) {
    return fs::path(POISE_SHARED_DIR) / "corpus" / path;
}

std::vector<std::vector<std::string>> readRows(const fs::path& path) {
    std::vector<std::vector<std::string>> rows;
    std::ifstream file(path);
    std::string line;
    std::getline(file, line); // The header.
    while (std::getline(file, line)) {
        auto& row = rows.emplace_back();
        std::istringstream cells(line);
        for (std::string cell; std::getline(cells, cell, '\t');) row.push_back(cell);
    }
    return rows;
}

Songs cambridgeSongs() {
    Songs songs;
    for (const auto& row : readRows(corpus("names/cambridge_train.tsv"))) {
        songs[row.at(2)].names.push_back(fs::path(row.at(0)).stem());
        songs[row.at(2)].labels.push_back(row.at(1));
    }
    return songs;
}

Songs mixologyMixes() {
    Songs songs;
    for (const auto& row : readRows(corpus("balance/mixologydb_train.tsv"))) {
        auto& mix = songs[row.at(0) + "/" + row.at(1)];
        mix.names.push_back(row.at(3));
        mix.labels.push_back(row.at(4));
    }
    return songs;
}

Songs asOneList(const Songs& songs) {
    Song all;
    for (const auto& [title, song] : songs) {
        all.names.insert(all.names.end(), song.names.begin(), song.names.end());
        all.labels.insert(all.labels.end(), song.labels.begin(), song.labels.end());
    }
    return {{"all", all}};
}

/// Prints the score and returns it.
double percentRight(std::string_view title, const Songs& songs) {
    int clear = 0;
    int right = 0;
    for (const auto& entry : songs) {
        const auto& song = entry.second;
        const auto readings = readTrackNames(song.names);
        for (std::size_t i = 0; i < readings.size(); ++i) {
            const auto label = std::ranges::find_if(
                clearLabels, [&](const ClearLabels& kind) { return kind.labels.contains(song.labels[i]); });
            if (label == clearLabels.end()) continue;
            ++clear;
            if (label->groups.contains(readings[i].role->group)) ++right;
        }
    }
    const double percent = clear == 0 ? 0.0 : 100.0 * right / clear;
    fmt::print("{}: {} of {} right, {:.2f}%\n", title, right, clear, percent);
    return percent;
}

std::string rolesInFolder(std::string_view song) {
    std::vector<std::string> names;
    for (const auto& file : fs::directory_iterator(corpus("multitracks") / song)) names.push_back(file.path().stem());
    std::ranges::sort(names);
    std::string roles;
    for (const auto& reading : readTrackNames(names)) roles += (roles.empty() ? "" : " ") + reading.role->name;
    return roles;
}

class NameCorpus : public testing::Test {
protected:
    void SetUp() override {
        if (!fs::exists(corpus(""))) GTEST_SKIP() << "There is no test corpus at " << corpus("");
    }
};

TEST_F(NameCorpus, CambridgeFileNames) {
    const auto songs = cambridgeSongs();
    EXPECT_GE(percentRight("Cambridge-MT, by song", songs), 99.0);
    EXPECT_GE(percentRight("Cambridge-MT, as one list", asOneList(songs)), 99.0);
}

// Short of 99% because some of these names hold only a singer's name or a microphone's.
TEST_F(NameCorpus, MixologyTrackNames) {
    EXPECT_GE(percentRight("MixologyDB, by mix", mixologyMixes()), 96.0);
}

TEST_F(NameCorpus, Multitracks) {
    EXPECT_EQ(rolesInFolder("AudioMixerJs"), "kick snare overhead bass electric_guitar electric_guitar");
    EXPECT_EQ(rolesInFolder("BigStoneCulture_FragileThoughts"),
              "kick snare overhead bass guitar percussion lead_vocal");
    EXPECT_EQ(rolesInFolder("Caesium"), "hihat backing_vocal backing_vocal backing_vocal backing_vocal drums fx drums "
                                        "drums hihat kick fx hihat lead_vocal");
    EXPECT_EQ(rolesInFolder("ENST_Drums"), "hihat kick overhead overhead snare tom tom");
    EXPECT_EQ(rolesInFolder("HowToKillAConversation_HeartOnMyThumb"),
              "kick snare overhead room tom tom tom bass bass guitar guitar lead_vocal");
    EXPECT_EQ(rolesInFolder("JazzSextet_First75s"),
              "kick kick snare snare hihat tom tom tom bass bass piano trumpet trombone saxophone");
    EXPECT_EQ(rolesInFolder("Speech_Ospac"), "other other other other other");
    EXPECT_EQ(rolesInFolder("Trackswitch"), "bass drums synth violin");
}

} // namespace
} // namespace poise
