#pragma once

#include "engine/session/session.h"
#include "tests/simulator/acoustics.h"

namespace poise::test {

/// One of several sentences in one of several voices of espeak-ng, at -26 LUFS, from its first sound to its last.
Samples spoken(std::size_t voice, std::size_t sentence);

/// Four microphones on a table.
class Panel {
public:
    static constexpr std::size_t seats = 4;

    /// Somebody says two sentences at this seat, this much louder than -26 LUFS. Returns when they start and end.
    std::pair<double, double> talk(std::size_t seat, double db = 0.0);

    /// Somebody says them over the end of the last turn, so that both end together.
    std::pair<double, double> interrupt(std::size_t seat);

    void pause(double seconds);
    double seconds() const { return static_cast<double>(dry_[0].size()) / stageRateHz; }

    /// Each hears its own talker, the others 12 dB down through the room, and the room's noise at this level.
    Audio microphones(double noiseDbfs) const;

    /// As `poise live --mode speech` would start.
    static Session session();

private:
    std::vector<Samples> dry_ = std::vector<Samples>(seats);
    std::size_t turns_ = 0;
};

/// How much more gain the fourth microphone ever has than the hottest of the others, when nobody checks it, and it
/// hears a noisy room. After the sound check a soft talker uses it.
double uncheckedMicrophoneDb();

} // namespace poise::test
