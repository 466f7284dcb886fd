#pragma once

#include "engine/listening/stimuli/clip.h"

#include <string>

/// The sounds of the checks on remote listeners. All of one check that are judged have the same length.
namespace poise::listening {

struct CheckSound {
    std::string answer;
    Clip clip;
};

/// Three noises, of which one holds a Huggins pitch (Milne and others 2021). Each ear alone gets plain white noise, so
/// the tone is heard only if the ears get separate signals. The last sound is the example, with that noise alone.
std::vector<CheckSound> headphoneSounds();

/// One for each number of beeps.
std::vector<CheckSound> attentionSounds();

} // namespace poise::listening
