#pragma once

#include "engine/listening/answers/answers.h"

namespace poise::listening {

inline constexpr std::size_t mostMatchedSounds = 1000;
inline constexpr std::size_t mostPairs = 150'000, mostPairedScores = 20'000'000;

/// A small table can ask for a vast analysis. Throws an `InputError` that names the file and the limit that it passes.
void requireWithinLimits(const Answers& answers, const std::filesystem::path& file);

} // namespace poise::listening
