#pragma once

#include "engine/session/session.h"

namespace poise {

/// Makes a session of folders and audio files: one track for each file or split pair, with the role that its name
/// gives it. What it passes over, such as Poise's own earlier output, is added to `warnings`.
Session importTracks(std::span<const std::filesystem::path> inputs, std::vector<std::string>& warnings);

} // namespace poise
