#pragma once

#include "models/loudness_model.h"

#include <filesystem>

namespace poise {

/// Reads a steady sound from a table: on each line, a frequency in Hz and a level in dB SPL. Lines of words before the
/// first of those are a heading, and # starts a comment.
LineSpectrum readSpectrumFile(const std::filesystem::path& path);

} // namespace poise
