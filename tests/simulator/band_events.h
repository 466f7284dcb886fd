#pragma once

#include "tests/simulator/band.h"

/// The events of the table in docs/live.md. Each takes a passage of `passageSeconds`, which is the sound check and is
/// then played again and again. Gains are in dB from where the sound check left them.
namespace poise::test {

inline constexpr double passageSeconds = 20.0;

/// Those of the corpus that have a singer and a band, as paths within it.
std::vector<std::string> bandSongs();

/// How far the guitars are pulled down, beyond where they stood, by a solo that is 6 dB up while the singer rests.
double soloCutDb(const Band& passage);

/// How far the singer's gain is off on returning from a rest, with the band `bleedDb` down in the microphone, and
/// `bandDb` louder than in the sound check.
double errorAfterRestDb(const Band& passage, double bleedDb, double bandDb);

/// Drums and bass rest, and the others play 8 dB softer.
struct Ballad {
    double softerLu;     ///< The mix, from the same passage as played in the sound check.
    double afterwardsLu; ///< How far it is from that in the first seconds after the band returns.
};
Ballad playBallad(const Band& passage);

/// How far the singer is cut when the band alone plays 8 dB softer.
double singerCutDb(const Band& passage);

/// The guitars die away at this rate.
struct Fade {
    double raisedDb;     ///< Beyond where they stood.
    double afterwardsDb; ///< How far they are from their checked gains after a rest of 10 s.
};
Fade playFade(const Band& passage, double dbPerSecond);

/// How far the singer's microphone is raised when the song ends, and they talk 9 dB softer than they sang.
double talkBoostDb(const Band& passage);

/// The singer backs off by 8 dB, with 6 dB of margin before feedback.
struct BackingOff {
    double boostDb;
    double secondsUnstable; ///< With more than unity gain round the loop.
};
BackingOff backOff(const Band& passage);

/// A sound check in which the band, 15 dB down in the microphone, plays for a whole passage before the singer joins.
struct LateSinger {
    double secondsHeardEarly;
    double overshootDb; ///< Over the gain at which the sound check ends.
    bool allHeard;
};
LateSinger checkLateSinger(const Band& passage);

/// The same if the drums, the bass, the others and the singer each play alone for ten seconds.
LateSinger checkOneByOne(const Band& passage);

/// Each channel drifts by ±4 dB, in a sine of this period with a phase of its own. It gives the RMS of what is left of
/// the drift in the channels' outputs while they play. The guitars' microphones have bleed too.
double driftErrorDb(const Band& passage, double periodSeconds);

/// The loop goes `excessDb` over unity gain. It gives the time for which the howl is 6 dB louder than the singer
/// before the guard names the channel, and infinity if it never does.
double secondsToFindHowl(const Band& passage, double resonanceHz, double excessDb);

/// How often the feedback guard acts in a whole song with no loudspeakers, whose first third is the sound check.
/// It is played once as it is, and once 6 dB louder after the sound check.
unsigned falseAlarmsIn(const Band& song);

} // namespace poise::test
