#pragma once

#include "engine/session/session.h"

namespace poise {

/// What a track's name and role say about how it was recorded.
struct PickUp {
    const Role* role = nullptr;
    bool roleIsKnown = false; ///< Its name or the user gave the role, and not just a word such as "Amp".
    std::string instrument{}; ///< See `NameReading`.
    std::string half{};       ///< If it is half of a stereo pair, the word that says which.
    bool isDouble = false;
    bool isTalker = false;
    bool isDistant = false; ///< A room, an overhead, a stereo array or a return. Its delay is part of its sound.
    bool isClosest = false; ///< A DI, or a top, inside or close microphone.
};

std::vector<PickUp> readPickUps(const Session& session);

/// How likely it is, by their names and roles, that two tracks hear one source.
enum class Kinship {
    none,           ///< They are never aligned, however alike they sound.
    unlikely,       ///< They are named as different instruments, or as one that is usually recorded in stereo.
    possibleDrum,   ///< As `possible`, but at least one is a drum, which its neighbours hear well.
    possible,       ///< The names leave it open: "Gtr1" and "Gtr2", or "Audio 7" and any other.
    sameInstrument, ///< "Bass DI" and "Bass Amp".
    sameDrum,       ///< "Snare Top" and "Snare Bottom".
};

Kinship kinshipOf(const PickUp& a, const PickUp& b);

} // namespace poise
