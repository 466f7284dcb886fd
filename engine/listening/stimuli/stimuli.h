#pragma once

#include "engine/listening/stimuli/check_sounds.h"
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
MadeTrial makeTrial(const Item& item, const std::filesystem::path& folder, Workshop& shop);

/// All the sounds of a matching test.
MadeTrial makeMatchingTrial(const std::filesystem::path& folder, Workshop& shop);

/// The sounds of a check on the listeners, a little quieter than stimuli of the given loudness.
MadeTrial makeCheck(const std::string& name, std::vector<CheckSound> sounds, double stimulusLufs, Workshop& shop);

} // namespace poise::listening
