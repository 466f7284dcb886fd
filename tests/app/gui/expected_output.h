#pragma once

#include "tests/helpers/stage.h"

namespace poise::test {

/// Talkers or players who come and go, at different levels.
inline Audio hostInput(std::size_t channels) {
    Audio audio;
    for (unsigned i = 0; i < channels; ++i) audio.channels.push_back(phrasing(6, -20.0 - i, i + 1));
    return audio;
}

/// The core by itself, set as the plug-in is by default but for channel 2's target, which is 3 LU up.
inline Played playCore(const Audio& input, MixMode mode) {
    std::vector<std::string> names;
    while (names.size() < input.channels.size()) names.push_back("In " + std::to_string(names.size() + 1));
    Session session = stageSession(names);
    session.mode = mode;
    session.riding.stream = true;
    session.tracks[1].targetLu = 3.0;
    Show show(session);
    return play(show, input);
}

} // namespace poise::test
