#pragma once

#include "engine/listening/stimuli/song_excerpt.h"

namespace poise::listening {

/// A trial whose files are written but have no names yet.
struct MadeTrial { // NOLINT(bugprone-exception-escape): the JSON library's destructor allocates.
    Trial trial;
    Json record; ///< For the manifest.
    std::vector<PendingFile> files;
    std::vector<std::filesystem::path> inputs;
};

/// `folder` is where its stimuli go, from the test's folder.
MadeTrial makeRatingTrial(const Item& item, const std::filesystem::path& folder, Workshop& shop);

/// All the sounds of a matching test.
MadeTrial makeMatchingTrial(const std::filesystem::path& folder, Workshop& shop);

} // namespace poise::listening
