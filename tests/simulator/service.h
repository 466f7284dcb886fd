#pragma once

#include "tests/simulator/band.h"

namespace poise::test {

/// What became of a service, in which a band and two talkers share a stage.
///
/// In the sound check each talker speaks, and the band plays a passage. The show is a song, a talk by each, and the
/// passage again with the first talker speaking over it. Each talker's microphone hears the band, and the band's
/// microphones hear the talkers.
struct Service {
    double checkErrorLu;   ///< How far the sound check is off in a talker's level, at worst.
    double idleDb;         ///< The share of an idle talker's microphone, as a mean of powers over the song.
    double talkLossDb;     ///< How much of a talker's voice is lost to its share, while the band rests.
    double overBandLossDb; ///< The same while the band plays.
    double bandRaisedDb;   ///< How far the talk raises any fader of the band.
};

struct ServiceConditions {
    double bleedDb;          ///< The band in the talkers' microphones, from their own voices.
    double overBandDb = 0.0; ///< How much louder than in the sound check the talker speaks over the band.
    bool checksBandFirst = false;
};

/// The microphones are near the band, far from it, and far from it with a soft talker.
inline constexpr std::array usualServices{ServiceConditions{-6.0, 0.0, true}, ServiceConditions{-15.0},
                                          ServiceConditions{-24.0, -12.0}};

Service playService(const Band& song, const ServiceConditions& conditions);

/// How much of the singer's voice is lost if their microphone, which hears the band 15 dB down, is named as a talker's.
double sungLossDb(const Band& passage);

} // namespace poise::test
