#pragma once

#include "engine/session/session.h"

#include <array>

namespace poise {

/// The gains from a track's left and right (or its one channel, twice) to the mix's left and right. Power is
/// constant: a mono track is 3 dB down on each side at centre, and a stereo track at centre passes unchanged.
std::array<double, 2> panGains(double pan, std::size_t channels) noexcept;

/// The same as factors on power, after a gain.
std::array<float, 2> panPowerGains(double gainDb, double pan, std::size_t channels) noexcept;

/// Such as "L80" or "R35". Empty in the centre.
std::string panText(double pan);

/// Reads such a text, "C", or a number from -1 to 1. Empty if it is none of these.
std::optional<double> parsePan(std::string_view text);

/// What a track puts into the stereo field.
enum class Width { nothing, mono, stereo };

enum class Panning { asInSession, centre, automatic };

/// Automatic pans follow names and roles. Doubles are mirrored, similar tracks are spread, the microphones of one
/// instrument stay together, and kick, snare, bass, lead vocal, returns and every stereo track stay in the centre.
void setPans(std::span<Track> tracks, std::span<const Width> widths, Panning panning);

} // namespace poise
