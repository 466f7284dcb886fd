#pragma once

#include "engine/export/mixed_song.h"

/// The parts of the report, each as HTML.
namespace poise::html {

std::string playerSection(const MixedSong& song);
std::string faderSection(const MixedSong& song);
std::string finishSection(const MixedSong& song); ///< Empty for a mix of plain gain.
std::string targetSection(const MixedSong& song);
std::string hintSection(const MixedSong& song);
std::string timelineSection(const MixedSong& song);
std::string maskingSection(const MixedSong& song);

} // namespace poise::html
