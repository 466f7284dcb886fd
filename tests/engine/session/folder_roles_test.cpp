#include "engine/session/folder_roles.h"

#include <gtest/gtest.h>

namespace poise::test {
namespace {

std::vector<NameReading> readPaths(std::initializer_list<std::filesystem::path> paths) {
    std::vector<Track> tracks;
    for (const auto& path : paths)
        tracks.push_back({.name = path.stem().string(), .source = TrackSource::ofFile(path)});
    return readNamesAndFolders(tracks);
}

TEST(FolderRoles, AFolderNamesABackingTrackOnlyIfItHoldsOneFile) {
    EXPECT_EQ(readPaths({"Instrumental/take.wav", "Vox.wav"})[0].role->name, "backing_track");
    EXPECT_FALSE(readPaths({"Tracks/01.wav", "Tracks/02.wav", "Vox.wav"})[0].recognised);
}

TEST(FolderRoles, ABeatAmongTheDrumsIsNotTheWholeBand) {
    EXPECT_EQ(readPaths({"Drums/Beat.wav", "Vox.wav"})[0].role->name, "drums");
    EXPECT_EQ(readPaths({"Vocals/Backing.wav", "Vocals/Lead.wav", "01.wav"})[0].role->name, "backing_vocal");
}

TEST(FolderRoles, AFolderMarksReturnsAndOrnaments) {
    const auto readings = readPaths({"Returns/Vox.wav", "Vox.wav", "Fills/Gtr.wav"});
    EXPECT_TRUE(readings[0].isReturn);
    EXPECT_EQ(readings[0].role->name, "lead_vocal");
    EXPECT_EQ(readings[0].source, readings[1].part);
    EXPECT_FALSE(readings[1].isReturn);
    EXPECT_TRUE(readings[2].isOrnament);
    EXPECT_EQ(readings[2].role->name, "guitar");
}

} // namespace
} // namespace poise::test
