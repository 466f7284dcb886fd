#pragma once

#include "engine/support/warning.h"
#include "models/steady_sound.h"

#include <filesystem>

namespace poise {

/// What a line of a spectrum file is if it has a frequency and a level, and no word for its kind.
enum class PlainLines { tones, bands };

/// Reads a steady sound from a table, which docs/steady-sounds.md describes. The sound is named after the file.
SteadySound readSpectrumFile(const std::filesystem::path& path, PlainLines plainLines, Warnings& warnings);

} // namespace poise
